namespace IesActors.Client.Runs;

/// <summary>Sees one run through from the client's side: hands it in, follows its journal, and writes its folder.</summary>
internal sealed class RunSession(
    RunFolder folder,
    SharedCase shared,
    Ticket ticket,
    ClusterAccess? access,
    int? workers,
    WatchAddress? watch = null
)
{
    /// <summary>The embedded silo, if it was started ahead of the session.</summary>
    public Task<Cluster>? Embedded { get; init; }

    /// <summary>An embedded silo holds nothing that outlives the run, so it is left to end with the process.</summary>
    public static Task<Cluster> Embed(int? workers, WatchAddress? watch = null) =>
        Task.Run(() => Cluster.Embed(workers, watch: watch), CancellationToken.None);

    public static async Task<int> Detach(ClusterAccess access, SharedCase shared, RunRequest request)
    {
        await using var cluster = await Cluster.Connect(access);
        var run = new RunClient(cluster, RunClient.NewId());
        await cluster.Publish(shared, request.CaseHash);
        await run.Submit(request);
        Console.WriteLine(run.Id);
        await Console.Error.WriteLineAsync(
            $"Fetch the results with: ies attach {run.Id} --cluster {access.Address} --out DIR"
        );
        return ExitCodes.Done;
    }

    public Task<int> Start(CancellationToken cancel) => Run(isNew: true, cancel);

    public Task<int> Resume(CancellationToken cancel) => Run(isNew: false, cancel);

    public async Task<int> Attach(Cluster cluster, CancellationToken cancel)
    {
        using var results = new ResultWriter(folder, shared, ticket.Request);
        var run = new RunClient(cluster, ticket.Id);
        await Follow(run, results.Take, cancel.ThrowIfCancellationRequested, CancellationToken.None);
        return Close(results);
    }

    // A cluster's run outlives its client, so only Ctrl-C cancels it.
    private static void LeaveOnShutdown(CancellationToken anySignal)
    {
        if (anySignal.IsCancellationRequested && !Signals.CtrlC.IsCancellationRequested)
        {
            throw new OperationCanceledException(anySignal);
        }
    }

    private static bool WasInterrupted(Summary? summary) =>
        summary?.Texts.GetValueOrDefault("stopped") == "interrupted";

    private static async Task Follow(
        RunClient run,
        Action<JournalEntry> take,
        Action? meanwhile,
        CancellationToken cancel
    )
    {
        using var progress = new ProgressBar();
        string? restart = null;
        void Show(RunStatus status)
        {
            if (status.Restart is { } news && news != restart)
            {
                progress.Tell(news);
                restart = news;
            }

            progress.Show(status.Progress.Done, $"{status.Progress.Status}  {status.TimeLeft()}".TrimEnd());
            meanwhile?.Invoke();
        }

        await run.Follow(take, Show, cancel);
    }

    private async Task<int> Run(bool isNew, CancellationToken cancel)
    {
        var starting = access is null ? Embedded ?? Embed(workers, watch) : Cluster.Connect(access, watch);
        await using var connection = access is null ? null : await starting;
        using var unfinished = new UnfinishedRun(folder);
        try
        {
            if (isNew)
            {
                unfinished.WriteTicket(ticket, shared.Bundle);
            }

            using var results = new ResultWriter(folder, shared, ticket.Request);
            if (connection is null)
            {
                var saved = unfinished.Recover(results.Take);
                await RunEmbedded(await starting, unfinished, isNew ? null : saved, results, cancel);
            }
            else
            {
                var run = new RunClient(connection, ticket.Id);
                await Submit(connection, run, saved: null);
                await Follow(run, results.Take, () => LeaveOnShutdown(cancel), Signals.CtrlC);
            }

            return Close(results);
        }
        catch (Exception error)
            when (error is InputException
                || (error is RunEndedException ended && (ended.State != RunState.Cancelled || access is not null))
            )
        {
            folder.IsResumable &= !isNew && error is InputException;
            throw;
        }
        catch (Exception error) when (folder.IsResumable)
        {
            var code = ExitCodes.Report(error);
            await Console.Error.WriteLineAsync($"Finish the run with: ies resume {folder.Path}");
            return code;
        }
    }

    // A cluster keeps its own journal and checkpoint. Those of an embedded silo end with the process, so the folder keeps them.
    private async Task RunEmbedded(
        Cluster cluster,
        UnfinishedRun unfinished,
        SavedWork? saved,
        ResultWriter results,
        CancellationToken cancel
    )
    {
        var run = new RunClient(cluster, ticket.Id) { Keep = unfinished.Keep };
        var known = saved?.Entries.Length ?? 0;
        void Take(JournalEntry entry)
        {
            if (known > 0)
            {
                known--;
                return;
            }

            if (!WasInterrupted(entry.Summary))
            {
                unfinished.Append(entry);
            }

            results.Take(entry);
        }

        await Submit(cluster, run, saved);
        await Follow(run, Take, meanwhile: null, cancel);
    }

    private async Task Submit(Cluster cluster, RunClient run, SavedWork? saved)
    {
        if (watch is not null)
        {
            await Console.Error.WriteLineAsync($"Watch at {watch}");
        }

        // An embedded run is not listed unless someone is to look for it.
        if (watch is not null && access is null)
        {
            await cluster.Grains.GetGrain<IRunDirectory>(0).Note(ticket.Id, ticket.Request.CaseHash, isRunning: true);
        }

        await cluster.Publish(shared, ticket.Request.CaseHash);
        await run.Submit(ticket.Request, saved);
    }

    private int Close(ResultWriter results)
    {
        results.Close();
        SummaryPrinter.Print(results.Finished, results.Shown, folder.Path);
        return results.Finished.Any(variant => WasInterrupted(variant.Summary)) ? ExitCodes.Interrupted
            : results.FallsShort ? ExitCodes.NoSolution
            : ExitCodes.Done;
    }
}
