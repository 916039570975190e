using System.Diagnostics;
using IesActors.Studies.Dispatching.Splitting;
using IesActors.Studies.Economics;
using IesActors.Studies.Simulating;
using IesActors.Studies.Simulating.Islands;

namespace IesActors.Grains.Simulating;

/// <summary>Where a simulation's actors live. Results are the same for all.</summary>
internal enum ActorHosting
{
    /// <summary>A grain each, on the coordinator's silo.</summary>
    Grains,

    /// <summary>A grain each, dealt round all silos.</summary>
    Spread,

    /// <summary>All inside the coordinator.</summary>
    Packed,
}

/// <summary>Gives a simulation its grains, its solver threads and its journal.</summary>
internal sealed class SimulationJob(Job job, Case system) : ISimulationHost
{
    // Orleans drops a grain after 15 idle minutes, and a window may take longer.
    private static readonly TimeSpan Reminding = TimeSpan.FromMinutes(5);

    private readonly int _appraisalRuns = Appraisal.MostRuns(system);
    private GrainActors? _grains;
    private PartQueue? _parts;
    private GrainIslands? _islands;
    private string _hosting = "packed";
    private double _appraised;

    public int StepsWritten { get; private set; } = job.Earlier.Sum(entry => entry.Chunk?.Steps ?? 0);

    public static async Task<JournalEntry> Run(Job job)
    {
        var system = await job.Silo.Cases.Load(job.Case, Study.Simulate);
        var host = new SimulationJob(job, system);

        // A run that hands out work has a thread of its own, or it would queue behind that work, or keep it from a thread.
        using var islands = IslandGroup.AreUsedBy(system) ? new GrainIslands(job) : null;
        using var own = system.Dispatch.Split is null && islands is null ? null : new SolverThreads(1);
        using var reminder = new Timer(_ => host._grains?.Stay().Ignore(), null, Reminding, Reminding);
        host._islands = islands;
        var options = new SimulationOptions
        {
            OffThread = (own ?? job.Silo.Solvers).Run,
            Islands = islands,
            TimeLimit = job.Request.Plan.TimeLimit,
            Cancel = job.Cancelled,
        };
        try
        {
            return new() { Summary = await new SimulationStudy(system, host, job.Checkpoints, options).Run() };
        }
        finally
        {
            host._grains?.Stop().Ignore();
        }
    }

    public async Task<IActorHost> StartActors()
    {
        if (job.Request.Hosting == ActorHosting.Packed)
        {
            return new PackedActors(system);
        }

        var placement = job.Silo.Placement;
        _grains = new GrainActors(system, job.Silo.Grains, job.GrainKey);
        var silos = await _grains.Start(
            job.Case,
            job.Request.Hosting == ActorHosting.Spread ? placement.ActiveSilos() : [placement.Local]
        );
        _hosting = $"{_grains.GrainCount} grains on {silos} silo(s)";
        return _grains;
    }

    public Task Write(SimulationChunk chunk)
    {
        StepsWritten += chunk.Steps;
        Report();
        return job.Append(new() { Chunk = chunk, Layout = chunk.FirstStep == 0 ? FrameLayout.Of(system) : null });
    }

    public void NoteAppraisal(double runs)
    {
        _appraised = runs;
        Report();
    }

    public Task SolveParts(PartQueue queue, Alternative alternative, TimeSpan? timeLimit, CancellationToken cancel)
    {
        _parts = alternative == Alternative.None ? queue : null;
        return GrainParts.Solve(
            job,
            new(job.Case, alternative, timeLimit, Activity.Current?.Id),
            queue,
            Report,
            cancel
        );
    }

    // The parts do nearly all the work of a split run.
    private void Report()
    {
        var steps = system.Horizon.Periods;
        var written = (double)StepsWritten / steps;
        var done = _parts is null ? written : (0.9 * _parts.Done) + (0.1 * written);
        var parts = _parts is null ? "" : $"{_parts.Parts.Length} parts at {100 * _parts.Done:F0} %, ";
        var flows = _islands is null ? "" : $"{_islands.SolvedElsewhere} flows on solver grains, ";
        var stage =
            _appraised > 0
                ? $"run {Math.Ceiling(_appraised)} of {_appraisalRuns} to value the investments"
                : $"step {StepsWritten} of {steps}";
        job.Report(new((done + _appraised) / (1 + _appraisalRuns), $"{stage}, {parts}{flows}{_hosting}"));
    }
}
