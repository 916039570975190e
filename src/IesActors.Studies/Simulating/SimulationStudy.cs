using IesActors.Studies.Dispatching.Splitting;
using IesActors.Studies.Economics;

namespace IesActors.Studies.Simulating;

/// <summary>Where the actors of a simulation live, and where its steps go.</summary>
internal interface ISimulationHost
{
    /// <summary>Those of earlier attempts included.</summary>
    int StepsWritten { get; }

    /// <summary>Each call gives actors that have not started.</summary>
    Task<IActorHost> StartActors();

    Task Write(SimulationChunk chunk);

    /// <summary>Hears how many of the appraisal's runs are done, with the share of the one under way.</summary>
    void NoteAppraisal(double runs);

    /// <summary>Solves the queue's tasks until none is left.</summary>
    Task SolveParts(PartQueue queue, Alternative alternative, TimeSpan? timeLimit, CancellationToken cancel);
}

/// <summary>How a run ended: with its summary, or with the reason why it has no solution.</summary>
internal sealed record RunOutcome(Summary? Summary, string? Failure);

/// <summary>The runs that have ended, in their order, and the state of the one under way and of its parts.</summary>
internal sealed record SimulationCheckpoint(List<RunOutcome> Ended, SimulationState? Current, PartsState? Parts = null);

/// <summary>A simulation, and then the runs that its appraisal asks for. After a fault, they go on from their last checkpoint.</summary>
internal sealed class SimulationStudy
{
    private static readonly TimeSpan Slice = TimeSpan.FromSeconds(0.25);

    private readonly Case _system;
    private readonly ISimulationHost _host;
    private readonly ICheckpoints _checkpoints;
    private readonly SimulationOptions _options;
    private readonly List<RunOutcome> _ended;
    private SimulationCheckpoint? _interrupted;
    private int _runs;

    public SimulationStudy(Case system, ISimulationHost host, ICheckpoints checkpoints, SimulationOptions options)
    {
        var last = checkpoints.Last<SimulationCheckpoint>();
        _system = system;
        _host = host;
        _checkpoints = checkpoints;
        _options = options with { WantsPause = () => checkpoints.IsDue };
        _ended = last?.Ended ?? [];
        _interrupted = last?.Current is null ? null : last;
    }

    public async Task<Summary> Run()
    {
        var summary = await Once(RunInDetail);
        return await Appraisal.AddTo(summary.Copy(), _system, other => Once(() => Compare(other)));
    }

    // The runs are always asked for in the same order, so their numbers tell them apart.
    private async Task<Summary> Once(Func<Task<RunOutcome>> run)
    {
        if (_runs == _ended.Count)
        {
            // Without a state of its own, a run would otherwise take those before it with it.
            if (_runs > 0 && _interrupted is null && _checkpoints.IsDue)
            {
                await _checkpoints.Save(new SimulationCheckpoint(_ended, Current: null));
            }

            _ended.Add(await run());
        }

        var outcome = _ended[_runs];
        _runs++;
        return outcome.Summary ?? throw new NoSolutionException(outcome.Failure!);
    }

    // The steps between the checkpoint and the last that was written are run again, and their results are dropped.
    private async Task<RunOutcome> RunInDetail()
    {
        using var simulation = await Open(_system, _options, _host.StartActors);
        async Task Advance()
        {
            var known = _host.StepsWritten - simulation.StepsDone;
            var chunk = await simulation.Advance(known > 0 ? known : int.MaxValue, Slice);
            await (known > 0 ? Task.CompletedTask : _host.Write(chunk));
        }

        return new(await Finish(simulation, Alternative.None, Advance), Failure: null);
    }

    private async Task<RunOutcome> Compare(Alternative alternative)
    {
        var system = alternative.Of(_system);
        var options = _options with { Idle = alternative.IdleIn(_system), KeepsTables = false, TimeLimit = null };
        var offThread = options.OffThread ?? Task.Run;
        PackedActors actors = null!;
        Task<IActorHost> StartActors()
        {
            actors = new PackedActors(system);
            return Task.FromResult<IActorHost>(actors);
        }

        try
        {
            using var simulation = await Open(system, options, StartActors);
            async Task Advance()
            {
                await offThread(() => simulation.RunOn(actors.Group));
                _host.NoteAppraisal(_runs - 1 + ((double)simulation.StepsDone / system.Horizon.Periods));
            }

            return new(await Finish(simulation, alternative, Advance), Failure: null);
        }
        catch (NoSolutionException error)
        {
            return new(Summary: null, error.Message);
        }
    }

    private async Task<Simulation> Open(Case system, SimulationOptions options, Func<Task<IActorHost>> startActors)
    {
        var saved = _interrupted;
        _interrupted = null;
        var queue = Part.Of(system) is [_, ..] parts ? new PartQueue(parts, saved?.Parts) : null;
        var simulation = new Simulation(system, await startActors(), options with { Parts = queue });
        try
        {
            await (saved is null ? ValueTask.CompletedTask : simulation.Restore(saved.Current!));
            return simulation;
        }
        catch (NotSupportedException)
        {
            // From its start, the run comes to the same results.
            simulation.Dispose();
            return await Open(system, options, startActors);
        }
    }

    private async Task<Summary> Finish(Simulation simulation, Alternative alternative, Func<Task> advance)
    {
        var queue = simulation.Options.Parts;
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(_options.Cancel);
        var parts = queue is null
            ? null
            : _host.SolveParts(queue, alternative, simulation.Options.TimeLimit, ended.Token);
        try
        {
            while (!simulation.Finished)
            {
                _options.Cancel.ThrowIfCancellationRequested();
                var change = queue?.Change;
                await (simulation.AwaitsParts ? await Task.WhenAny(change!, parts!) : advance());
                if (_checkpoints.IsDue && simulation.CanBeSaved && await simulation.Save() is { } state)
                {
                    await _checkpoints.Save(new SimulationCheckpoint(_ended, state, queue?.Save()));
                }
            }

            return await simulation.Summarise();
        }
        finally
        {
            await ended.CancelAsync();
            await (parts ?? Task.CompletedTask).ConfigureAwait(
                ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext
            );
        }
    }
}
