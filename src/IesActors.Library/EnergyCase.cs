using IesActors.Grains.Hosting;
using IesActors.Input.Binding;
using IesActors.Studies.Scenarios;

namespace IesActors.Library;

/// <summary>A case file, ready to be studied. Each study runs in this process, and writes the run folder that <c>ies</c> would.</summary>
public sealed class EnergyCase
{
    private readonly SharedCase _shared;

    private EnergyCase(CaseSource source) => _shared = new SharedCase(source);

    /// <summary>Reads a case, and checks it for every study it has a section for.</summary>
    /// <param name="path">The case file, a PGLib-UC file, or the <c>RTS_Data</c> folder of RTS-GMLC.</param>
    /// <param name="changes">Changes as <c>--set</c> takes them: <c>"assets.ptg.capacity=12 MW"</c>.</param>
    /// <exception cref="StudyException">The case has errors.</exception>
    public static EnergyCase Load(string path, params string[] changes) =>
        Load(path, changes, CodePermit.NotGivenToLibrary);

    /// <summary>The same, and lets its studies run the programs and FMUs that it names, as <c>--allow-code</c> does.</summary>
    /// <inheritdoc cref="Load(string, string[])"/>
    public static EnergyCase LoadWithCode(string path, params string[] changes) =>
        Load(path, changes, CodePermit.Given);

    /// <summary>Solves the power and gas flow of the first step.</summary>
    /// <param name="folder">A folder for the results.</param>
    /// <param name="options">Of these, only the variant and overwriting apply.</param>
    /// <exception cref="StudyException">The study has no result.</exception>
    public Task<StudyResult> FlowAsync(string folder, StudyOptions? options = null) =>
        StudyException.Guard(() =>
        {
            var variant = _shared.Variant(options?.Variant ?? "");
            variant.Load(Study.Flow);
            using var results = new RunFolder(folder, options?.Overwrite == true);
            FlowRun.Write(variant, new(), results, command: "");
            return Task.FromResult(StudyResult.Open(folder));
        });

    /// <summary>Steps the assets through time.</summary>
    /// <exception cref="StudyException">The study has no result.</exception>
    public Task<StudyResult> SimulateAsync(
        string folder,
        StudyOptions? options = null,
        CancellationToken cancel = default
    ) => Run(RunKind.Simulate, folder, options ?? new(), cancel);

    /// <summary>Opens a simulation that your program advances step by step. It writes no files.</summary>
    /// <param name="variant">One of the case's variants. The default is the case itself.</param>
    /// <exception cref="StudyException">The case cannot be simulated.</exception>
    public SteppedSimulation OpenSimulation(string? variant = null) =>
        StudyException.Guard(() => new SteppedSimulation(_shared.Variant(variant ?? "")));

    /// <summary>Finds the least-cost operation. If it is cancelled once there is a plan, it returns that plan.</summary>
    /// <exception cref="StudyException">The study has no result.</exception>
    public Task<StudyResult> PlanAsync(
        string folder,
        StudyOptions? options = null,
        CancellationToken cancel = default
    ) => Run(RunKind.Plan, folder, options ?? new(), cancel);

    /// <summary>Searches the case's <c>size</c> section for the best design.</summary>
    /// <exception cref="StudyException">The study has no result.</exception>
    public Task<StudyResult> SizeAsync(
        string folder,
        StudyOptions? options = null,
        CancellationToken cancel = default
    ) => Run(RunKind.Size, folder, options ?? new(), cancel);

    private static EnergyCase Load(string path, string[] changes, CodePermit permit) =>
        StudyException.Guard(() =>
        {
            var source = CaseSource.Open(path, changes);
            source.SeriesFiles.Permit = permit;
            CaseChecks.Check(source);
            return new EnergyCase(source);
        });

    private Task<StudyResult> Run(RunKind kind, string folder, StudyOptions options, CancellationToken cancel) =>
        StudyException.Guard(async () =>
        {
            var request = new RunRequest(kind, "")
            {
                Variants = [options.Variant ?? ""],
                Seed = options.Seed,
                Format = options.Parquet ? TableFormat.Parquet : TableFormat.Csv,
                Scenarios = options.Scenarios is { } count ? new ScenarioOptions(count) : null,
                Plan = kind == RunKind.Plan ? options.ForPlan() : new(),
            };
            request = RunChecks.Complete(_shared, request);
            using var results = new RunFolder(folder, options.Overwrite);
            await using var cluster = await Cluster.Embed(options.Workers);
            await cluster.Publish(_shared, request.CaseHash);
            var run = new RunClient(cluster, RunClient.NewId());
            await run.Submit(request);
            using var writer = new ResultWriter(results, _shared, request);
            await run.Follow(writer.Take, null, cancel);
            writer.Close();
            return StudyResult.Open(folder);
        });
}
