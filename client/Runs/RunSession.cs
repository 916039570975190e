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

    public Task<int> Attach(Cluster cluster, CancellationToken cancel) =>
        Follow(
            new RunClient(cluster, ticket.Id),
            _ => cancel.ThrowIfCancellationRequested(),
            null,
            CancellationToken.None
        );

    // A cluster's run outlives its client, so only Ctrl-C cancels it.
    private static void LeaveOnShutdown(CancellationToken anySignal)
    {
        if (anySignal.IsCancellationRequested && !Signals.CtrlC.IsCancellationRequested)
        {
            throw new OperationCanceledException(anySignal);
        }
    }

    private async Task<int> Run(bool isNew, CancellationToken cancel)
    {
        var starting = access is null ? Embedded ?? Embed(workers, watch) : Cluster.Connect(access, watch);
        await using var connection = access is null ? null : await starting;
        using var checkpoint = new Checkpoint(folder);
        try
        {
            if (isNew)
            {
                checkpoint.WriteTicket(ticket, shared.Source.Bundle());
            }

            // A cluster keeps its own journal. Here, only work that is slower to redo than to save is kept.
            var saved = access is null ? checkpoint.Recover() : [];
            var (cluster, seen) = (await starting, 0);
            var run = new RunClient(cluster, ticket.Id);
            if (watch is not null)
            {
                await Console.Error.WriteLineAsync($"Watch at {watch}");
                await (
                    access is null
                        ? cluster
                            .Grains.GetGrain<IRunDirectory>(0)
                            .Note(ticket.Id, ticket.Request.CaseHash, isRunning: true)
                        : Task.CompletedTask
                );
            }

            await cluster.Publish(shared, ticket.Request.CaseHash);
            await run.Submit(ticket.Request, saved);
            if (access is not null)
            {
                return await Follow(run, _ => LeaveOnShutdown(cancel), null, Signals.CtrlC);
            }

            return await Follow(
                run,
                null,
                ticket.Request.IsWorthSaving
                    ? entry =>
                        (
                            seen++ < saved.Length || entry.Summary?.Texts.GetValueOrDefault("stopped") == "interrupted"
                                ? null
                                : checkpoint
                        )?.Append(entry)
                    : null,
                cancel
            );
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

    private async Task<int> Follow(
        RunClient run,
        Action<RunStatus>? notice,
        Action<JournalEntry>? save,
        CancellationToken cancel
    )
    {
        using var results = new ResultWriter(folder, shared, ticket.Request);
        using (var progress = new ProgressBar())
        {
            await run.Follow(
                entry =>
                {
                    save?.Invoke(entry);
                    results.Take(entry);
                },
                status =>
                {
                    progress.Show(status.Progress.Done, $"{status.Progress.Status}  {status.TimeLeft()}".TrimEnd());
                    notice?.Invoke(status);
                },
                cancel
            );
        }

        results.Close();
        SummaryPrinter.Print(results.Finished, results.Shown, folder.Path);
        return results.Finished.Any(variant => variant.Summary.Texts.GetValueOrDefault("stopped") == "interrupted")
            ? ExitCodes.Interrupted
            : ExitCodes.Done;
    }
}
