using System.Collections.Concurrent;
using IesActors.Studies.Planning;
using IesActors.Studies.Planning.Stochastic;
using IesActors.Studies.Scenarios;
using IesActors.Studies.Sizing;

namespace IesActors.Grains.Cases;

/// <summary>A case in one process. Whatever is read from it is read once, and shared.</summary>
internal sealed class SharedCase(CaseSource source)
{
    private readonly ConcurrentDictionary<object, Lazy<object>> _read = new();

    public CaseSource Source { get; } = source;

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
                        Source.SeriesFiles.Tables.Forget();
                        return value;
                    }))
                .Value;
}
