using IesActors.Input.Binding;
using IesActors.Input.Documents;
using IesActors.Model.Assets;
using IesActors.Studies.Economics;
using IesActors.Studies.Scenarios;
using IesActors.Studies.Sizing.Optimal;

namespace IesActors.Studies.Sizing;

/// <summary>Designs to judge: values for the axes or, in a sweep, for the axes and then the swept number.</summary>
internal sealed record DesignOrder(double[][] Designs, string? Sweep = null, bool WantsSummary = false);

/// <summary>The objective and then each limited figure or, in a sweep, its figure alone.</summary>
internal sealed record Evaluation(double[] Figures, string? Failure = null, Summary? Summary = null);

/// <summary>A case's size section, checked against the case.</summary>
internal sealed class SizingProblem
{
    private const double MostCandidates = 5e6;
    private const double MostActorSteps = 2e11;

    /// <summary>Scenarios is how many each design is judged on, or zero.</summary>
    /// <exception cref="InputException">The section is missing or wrong.</exception>
    public SizingProblem(CaseSource source, int scenarios)
    {
        var problems = new Problems();
        var settings = source.Section<SizeSettings>("size", problems);
        problems.ThrowIfAny();
        (Source, Scenarios) = (source, scenarios);
        Settings = settings
            ?? throw new InputException(
                source.Document.Where,
                "Sizing needs a 'size' section, as in size: {maximize: economics.annual_system_profit, vary: {PATH: {from: 1 MW, to: 9 MW}}}."
            );
        Study =
            Settings.Study == SizedStudy.Plan
            || (Settings.Study is null && source.Document["time"] is null && source.Document["plan"] is not null)
                ? Study.Plan
                : Study.Simulate;
        Base = source.Load(Study);

        Objective = Objective.Of(Settings, Base);
        var binder = new Binder(problems, source.SeriesFiles);
        var ranges = Entries<RangeSettings>(binder, "vary").ToList();
        var ends = new RangeEnds(ranges, source, Study);
        Axes =
        [
            .. ranges
                .Select(range => problems.Try(() => Axis.Read(range.Name, range, source, Study, source.Document, ends)))
                .OfType<Axis>(),
        ];
        Limits = [.. Entries<LimitSettings>(binder, "subject_to")];
        Sweeps = Settings.Sweeps.ToDictionary(
            sweep => sweep.Name,
            sweep =>
                (sweep, problems.Try(() => Axis.Read(sweep.Vary, sweep, source, Study, With(source.Document, sweep)))!)
        );
        problems.ThrowIfAny();
        Method = Settings.Method ?? (Axes.All(axis => axis.IsDiscrete) ? SearchMethod.Enumerate : SearchMethod.Swarm);
        CheckSize();
        if (Method == SearchMethod.Optimal)
        {
            OptimalSizer.Check(this);
        }
    }

    public CaseSource Source { get; }

    /// <summary>How many each design is judged on, or zero.</summary>
    public int Scenarios { get; }

    public SizeSettings Settings { get; }

    public Study Study { get; }

    public Case Base { get; }

    public Axis[] Axes { get; }

    /// <summary>Each is named by its figure.</summary>
    public LimitSettings[] Limits { get; }

    public Dictionary<string, (SweepSettings Settings, Axis Axis)> Sweeps { get; }

    public SearchMethod Method { get; }

    public double Candidates => Axes.Aggregate(1.0, (count, axis) => count * axis.Count);

    /// <summary>The figure by which designs are ranked.</summary>
    public Objective Objective { get; }

    public string[] Figures => [Objective.Path, .. Limits.Select(limit => limit.Name)];

    /// <summary>
    /// The stores that an optimiser would be free to drain. A yearly figure repeats the run, so for one they must end as full as they began.
    /// </summary>
    public IEnumerable<Asset> Refilled =>
        !Settings.AsNamed
        && Objective.Path.Contains("economics.", StringComparison.Ordinal)
        && (Study == Study.Plan || Method == SearchMethod.Optimal || (Base.IsScheduled && Base.PolicyFile is null))
            ? Base.Assets.Where(asset =>
                asset is IVolumeLimits { FinalVolume: null, Cyclic: false } store
                && store.InitialVolume > store.MinVolume.Min
            )
            : [];

    public string? RefilledWarning =>
        Refilled.Any()
            ? $"{Listing.Few(Refilled.Select(store => store.Name))}: without a 'final_volume', each design must leave the store as full as it began."
            : null;

    public MapNode Document(double[] design)
    {
        var document = Axes.Zip(design)
            .Aggregate(Source.Document, (changed, value) => value.First.Apply(changed, value.Second));
        foreach (var store in Refilled)
        {
            document = NodePath.Set(
                document,
                $"{store.Path}.final_volume",
                NodePath.Find(document, $"{store.Path}.initial_volume")!
            );
        }

        return document;
    }

    /// <summary>Refuses figures that a summary of this case does not have.</summary>
    public void CheckFigures(Summary sample)
    {
        var problems = new Problems();
        (Settings Owner, string? Key, string Path)[] asked =
        [
            (Settings, Settings.Maximize is null ? "minimize" : "maximize", Objective.Path),
            .. Limits.Select(limit => ((Settings)limit, (string?)null, limit.Name)),
            .. Settings
                .Sweeps.Where(sweep => sweep.Figure is not null)
                .Select(sweep => ((Settings)sweep, (string?)"figure", sweep.Figure!)),
        ];
        foreach (var (owner, key, path) in asked.Where(figure => !sample.Numbers.ContainsKey(figure.Path)))
        {
            var hint =
                path.StartsWith("statistics.", StringComparison.Ordinal) && Scenarios == 0
                    ? "Statistics need --scenarios."
                    : Spelling.Suggest(path, sample.Numbers.Keys);
            owner.Reject(problems, key, $"The summary has no figure {Spelling.Quote(path)}. {hint}");
        }

        problems.ThrowIfAny();
    }

    public Evaluation[] Evaluate(ScenarioRunner runner, DesignOrder order, long seed, CancellationToken cancel)
    {
        var (sweep, swept) = order.Sweep is null ? default : Sweeps[order.Sweep];
        var figures = sweep is null ? Figures : [sweep.Figure ?? Objective.Path];
        var appraise =
            order.WantsSummary
            || figures.Any(path =>
                Appraisal.Gives(path)
                || (
                    path.StartsWith("statistics.", StringComparison.Ordinal)
                    && Appraisal.Gives(path[..path.LastIndexOf('.')])
                )
            );
        return Array.ConvertAll(order.Designs, design =>
        {
            var (summary, failure) = ScenarioBatch.Attempt(() =>
                Judge(
                    runner,
                    sweep is null ? Document(design) : swept.Apply(With(Document(design), sweep), design[^1]),
                    appraise,
                    seed,
                    cancel
                )
            );
            return new Evaluation(
                [.. figures.Select(path => summary?.Numbers.GetValueOrDefault(path, double.NaN) ?? double.NaN)],
                failure,
                order.WantsSummary ? summary : null
            );
        });
    }

    private static MapNode With(MapNode document, SweepSettings sweep) =>
        sweep.With is MapNode changes ? NodePath.SetAll(document, changes) : document;

    // Every design meets the same draws. A plain figure then stands for its mean.
    private Summary Judge(ScenarioRunner runner, MapNode document, bool appraise, long seed, CancellationToken cancel)
    {
        if (Scenarios == 0)
        {
            return runner.Solve(runner.Load(document, seed, null), appraise, null, cancel);
        }

        var (keys, rows) = (Array.Empty<string>(), new List<double[]>());
        for (var number = 1; number <= Scenarios; number++)
        {
            var run = runner.Solve(runner.Load(document, seed, number), appraise, null, cancel);
            keys = number == 1 ? [.. run.Numbers.Keys] : keys;
            rows.Add([.. keys.Select(key => run.Numbers.GetValueOrDefault(key, double.NaN))]);
        }

        var summary = Summary.Of("size", Base.Name);
        FanOut.AddStatistics(summary, keys, rows);
        Array.ForEach(keys, key => summary[key] = summary[$"statistics.{key}.mean"]);
        return summary;
    }

    private IEnumerable<T> Entries<T>(Binder binder, string key)
        where T : Settings
    {
        if (Settings.Source[key] is not (null or MapNode))
        {
            Settings.Reject(binder.Problems, key, "Expected paths, each with its keys.");
        }

        return ((Settings.Source[key] as MapNode)?.Entries ?? [])
            .OrderBy(entry => entry.Key, NameOrder.Instance)
            .Select(entry => binder.Bind(typeof(T), entry.Value, $"size.{key}.{entry.Key}", entry.Key))
            .OfType<T>();
    }

    private void CheckSize()
    {
        var work =
            Candidates
            * Base.Horizon.Periods
            * Base.Roster.Slots.Length
            * Math.Max(1, Scenarios)
            * (Study == Study.Plan ? 100 : 1);
        var fault =
            Sweeps.Values.Any(sweep => sweep.Axis.IsDiscrete && sweep.Axis.Count > 10_000)
                ? "A sweep can have at most 10000 values. Give it a longer 'step'."
            : Method != SearchMethod.Enumerate ? null
            : Axes.FirstOrDefault(axis => !axis.IsDiscrete) is { } continuous
                ? $"{continuous.Path} is continuous and cannot be enumerated. Give it a 'step', or use 'method: swarm'."
            : Candidates > MostCandidates || work > MostActorSteps
                ? $"{Candidates:N0} candidates are too many to enumerate. Use 'method: swarm', or narrower ranges or longer steps."
            : null;
        if (fault is not null)
        {
            throw new InputException(Settings.Where("vary"), $"size: {fault}");
        }
    }
}
