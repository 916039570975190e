using IesActors.Studies.Scenarios;

namespace IesActors.Studies.Planning.Stochastic;

/// <summary>
/// What may happen in a stage, whatever happened before. Outcome k of a stage is that stage of case k. The outcomes are every
/// combination of the sources where those are few, and else a sample.
/// </summary>
internal sealed class OutcomeSet
{
    private readonly Uncertainty _uncertainty;
    private readonly long _seed;
    private readonly Draws[] _draws;

    /// <exception cref="InputException">A source ties stages together, or a draw makes the case invalid.</exception>
    public OutcomeSet(CaseSource source, Uncertainty uncertainty, long seed, int most)
    {
        (_uncertainty, _seed) = (uncertainty, seed);
        RefuseDependence(uncertainty);
        var combinations = Sources.Aggregate(1.0, (count, entry) =>
            entry is { Chances: { } chances, Per: DrawPeriod.Stage, CorrelatedWith: null }
                ? count * chances.Length
                : double.PositiveInfinity
        );
        IsSample = combinations > most;
        var outcomes = Enumerable.Range(0, IsSample ? most : (int)combinations).ToList();
        _draws =
        [
            .. outcomes.Select(k => new Draws(
                uncertainty,
                Base.Horizon,
                seed,
                k + 1,
                IsSample ? null : entry => PickOf(entry, k)
            )),
        ];
        Chances =
        [
            .. outcomes.Select(k =>
                IsSample
                    ? 1.0 / most
                    : Sources.Aggregate(1.0, (chance, entry) => chance * entry.Chances![PickOf(entry, k)])
            ),
        ];
        Cases = Array.ConvertAll(_draws, draws =>
            source.Load(Study.Plan, adjustments: uncertainty.Apply(draws, meanInflows: true), baseline: Base)
        );
    }

    public Case Base => _uncertainty.Base;

    public bool IsSample { get; }

    /// <summary>An autoregressive inflow stands at its mean in these; its ratio to that is a state of the stage.</summary>
    public Case[] Cases { get; }

    public double[] Chances { get; }

    public IEnumerable<(string Reservoir, UncertaintySource Source, InflowModel Model)> Inflows =>
        Sources
            .Where(entry => entry.Autoregressive)
            .SelectMany(entry =>
                entry.AppliesTo.Distinct().Select(path => (path.Split('.')[1], entry, _uncertainty.InflowModels[path]))
            );

    private Input.Binding.Named<UncertaintySource> Sources => _uncertainty.Sources;

    public int YearOf(UncertaintySource source, int outcome, int stage) => _draws[outcome].Picks(source)[stage];

    /// <summary>Each stage's outcome in a scenario. Unless the outcomes are a sample, it is the same scenario as in a Monte-Carlo run.</summary>
    public int[] Scenario(int number)
    {
        if (IsSample)
        {
            return Path(new RandomStream(_seed, "sddp/scenario", number));
        }

        var draws = new Draws(_uncertainty, Base.Horizon, _seed, number);
        return Sources.Aggregate(new int[Base.Plan.Stages], (path, entry) =>
            [.. path.Zip(draws.Picks(entry), (k, pick) => k + (pick * Stride(entry)))]
        );
    }

    public int[] TrainingPath(int number) => Path(new RandomStream(_seed, "sddp/training", number));

    private static void RefuseDependence(Uncertainty uncertainty)
    {
        var problems = new Problems();
        foreach (var entry in uncertainty.Sources)
        {
            var (key, fault) = entry switch
            {
                { Outage: not null } => (
                    "outage",
                    "An outage lasts from one stage into the next. Put a factor with 'per: stage' on the capacity instead."
                ),
                { Per: DrawPeriod.Scenario } => (
                    "per",
                    "One draw for a whole scenario ties all stages together. Give 'per: stage'."
                ),
                { Autocorrelation: > 0 } => (
                    "autocorrelation",
                    "An autocorrelated factor ties stages together. Remove it or, for inflows, fit 'years' with 'autoregressive: true'."
                ),
                _ => (null, null),
            };
            if (fault is not null)
            {
                entry.Reject(problems, key, $"SDDP needs each stage's draw to be independent of those before. {fault}");
            }
        }

        problems.ThrowIfAny();
    }

    private int Stride(UncertaintySource entry) =>
        Sources.TakeWhile(other => other != entry).Aggregate(1, (stride, other) => stride * other.Chances!.Length);

    private int PickOf(UncertaintySource entry, int outcome) => outcome / Stride(entry) % entry.Chances!.Length;

    private int[] Path(RandomStream random) =>
        [.. Enumerable.Range(0, Base.Plan.Stages).Select(_ => RandomStream.Pick(Chances, random.Uniform()))];
}
