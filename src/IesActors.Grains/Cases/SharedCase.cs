using System.Collections.Concurrent;
using IesActors.Input.Binding;
using IesActors.Model.Assets;
using IesActors.Model.Grids;
using IesActors.Studies.Flows;
using IesActors.Studies.Flows.Outages;
using IesActors.Studies.Planning;
using IesActors.Studies.Planning.Stochastic;
using IesActors.Studies.Scenarios;
using IesActors.Studies.Sizing;

namespace IesActors.Grains.Cases;

/// <summary>A case in one process. Whatever is read from it is read once, and shared.</summary>
internal sealed class SharedCase
{
    private readonly ConcurrentDictionary<object, Lazy<object>> _read = new();
    private readonly Lazy<CaseSource> _source;
    private readonly CaseBundle? _bundle;

    public SharedCase(CaseSource source) => _source = new(source);

    /// <summary>The bundle is parsed only when its case is asked for, since that of a flow may be a bare MATPOWER file.</summary>
    public SharedCase(CaseBundle bundle, CodePermit? permit = null)
    {
        TypeBuilds.Check(bundle);
        _bundle = bundle;
        _source = new(() => new CaseSource(bundle) { SeriesFiles = { Permit = permit ?? CodePermit.NotGiven } });
    }

    public CaseSource Source => _source.Value;

    /// <summary>The files that have been read so far.</summary>
    public CaseBundle Bundle => _bundle ?? Source.Bundle();

    public SharedCase Variant(string name) =>
        name.Length == 0 ? this : Once(name, () => new SharedCase(Source.Variant(name)));

    public Case Load(Study study, long seed = 0, int? scenario = null) =>
        scenario is { } number
            ? Once((study, seed, number), () =>
                Source.Load(study, adjustments: Uncertainty(study).Draw(seed, number), baseline: Load(study))
            )
            : Once(study, () => Source.Load(study));

    public Uncertainty Uncertainty(Study study) =>
        Once((nameof(Uncertainty), study), () => new Uncertainty(Source, study));

    public OutcomeSet Outcomes(long seed, int most) =>
        Once((nameof(Outcomes), seed, most), () => new OutcomeSet(Source, Uncertainty(Study.Plan), seed, most));

    public SizingProblem Sizing(int scenarios) =>
        Once((nameof(Sizing), scenarios), () => new SizingProblem(Source, scenarios));

    /// <summary>The main file, if it is a bare MATPOWER file.</summary>
    public MatpowerCase Matpower() => Once(nameof(Matpower), () => MatpowerCase.Of(Bundle.Main));

    /// <exception cref="NoSolutionException">The intact system has no flow.</exception>
    public IntactFlow SolveFlow(FlowOptions options, CancellationToken cancel) =>
        options.Input switch
        {
            FlowInput.MatpowerFile => new MatpowerFlow(Matpower(), options, cancel).Run(),
            FlowInput.FileOfCase => new MatpowerFlow(Load(Study.Flow).Power.File!, options, cancel).Run(),
            _ => new CaseFlow(Source, Load(Study.Flow), options, cancel).Run(),
        };

    public OutageScreen Outages(FlowOptions options) =>
        Once(options, () => new OutageScreen(SolveFlow(options, CancellationToken.None).Outages()));

    public Study StudyOf(RunKind kind, int scenarios) => kind == RunKind.Size ? Sizing(scenarios).Study : kind.Study();

    public ScenarioRunner Runner(RunKind kind, int scenarios, PlanOptions options)
    {
        var study = StudyOf(kind, scenarios);
        return new(Source, study, Load(study), scenarios > 0 ? Uncertainty(study) : null, options);
    }

    private T Once<T>(object key, Func<T> read)
        where T : class =>
        (T)
            _read
                .GetOrAdd(key, _ => new(() =>
                    {
                        var value = read();
                        if (_source.IsValueCreated)
                        {
                            Source.SeriesFiles.Tables.Forget();
                        }

                        return value;
                    }))
                .Value;
}
