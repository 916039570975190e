using IesActors.Input.Binding;
using IesActors.Model.Assets.Reservoirs;

namespace IesActors.Studies.Scenarios;

/// <summary>A case's sources of uncertainty, checked against it. A draw depends only on the seed, the source's name and the scenario's number.</summary>
internal sealed class Uncertainty
{
    /// <exception cref="InputException">A source is wrong, or does not suit the study.</exception>
    public Uncertainty(CaseSource source, Study study)
    {
        var (problems, probe) = (new Problems(), new Adjustments());
        var binder = new Binder(problems, source.SeriesFiles);
        Sources = new(
            binder
                .Entries(source.Document["uncertainty"], "uncertainty")
                .Select(entry =>
                    binder.Bind(typeof(UncertaintySource), entry.Value, $"uncertainty.{entry.Key}", entry.Key)
                )
                .OfType<Settings>()
        );
        problems.ThrowIfAny();
        if (Sources.Count == 0)
        {
            throw new InputException(
                source.Document.Where,
                "Scenarios need an 'uncertainty' section; without one, all would be the same."
            );
        }

        foreach (var path in Sources.SelectMany(entry => entry.AppliesTo))
        {
            probe.Watched[path] = null;
        }

        Base = source.Load(study, adjustments: probe);
        foreach (var entry in Sources)
        {
            Check(entry, source, probe, problems);
        }

        // Reading every year now finds a missing one before any work starts.
        problems.ThrowIfAny();
        var years = new Adjustments();
        foreach (
            var (entry, path) in Sources
                .Where(entry => entry.Years is not null)
                .SelectMany(entry => entry.AppliesTo.Select(path => (entry, path)))
        )
        {
            years.Perturbations[path] = (given, ofYear) =>
            {
                var history = Array.ConvertAll(entry.Years!, year => ReadYear(entry, ofYear, year));
                return entry.Autoregressive
                    ? (
                        InflowModels[path] = new(given, history, (StageHorizon)Base.Horizon, entry.FromStage - 1)
                    ).MeanSeries
                    : history[0];
            };
        }

        source.Load(study, adjustments: years, baseline: Base);
    }

    public Named<UncertaintySource> Sources { get; }

    /// <summary>The case with nothing drawn.</summary>
    public Case Base { get; }

    /// <summary>In a simulation of a case that also has a plan, if a stage is a whole number of steps.</summary>
    public int? StepsPerStage =>
        Base.Plan?.Horizon.StageHours / Base.StepHours is { } steps
        && Math.Abs(steps - Math.Round(steps)) < 1e-9 * steps
            ? (int)Math.Min(Math.Round(steps), int.MaxValue)
            : null;

    /// <summary>Nothing is drawn but the inflows of reservoirs.</summary>
    public bool DrawsOnlyInflows =>
        !Sources
            .SelectMany(entry => entry.AppliesTo)
            .Except(Base.Assets.OfType<Reservoir>().Select(reservoir => $"{reservoir.Path}.inflow"))
            .Any();

    /// <summary>By the path of the inflow.</summary>
    public Dictionary<string, InflowModel> InflowModels { get; } = [];

    public Adjustments Draw(long seed, int scenario, Horizon? horizon = null) =>
        Apply(new Draws(this, horizon ?? Base.Horizon, seed, scenario));

    /// <summary>With <paramref name="meanInflows"/>, autoregressive inflows stay at their means.</summary>
    public Adjustments Apply(Draws draws, bool meanInflows = false)
    {
        var adjustments = new Adjustments();

        // History is chosen first, then days within it, and factors multiply the result.
        foreach (
            var entry in Sources.OrderBy(entry =>
                entry.Years is not null ? 0
                : entry.DaysWithin is not null ? 1
                : 2
            )
        )
        {
            var shared = entry.Outage is null ? draws.Of(entry) : null;
            foreach (var path in entry.AppliesTo.Distinct())
            {
                var next = entry.Autoregressive
                    ? (_, _) =>
                        meanInflows ? InflowModels[path].MeanSeries : InflowModels[path].Generate(draws.Picks(entry))
                    : FromItsStage(entry, draws.Horizon, shared ?? draws.Outages(entry, path));
                adjustments.Perturbations[path] = adjustments.Perturbations.TryGetValue(path, out var first)
                    ? (given, ofYear) => next(first(given, ofYear), ofYear)
                    : next;
                if (entry.Years is not null || entry.DaysWithin is not null)
                {
                    adjustments.Resamplings[path] = adjustments.Perturbations[path];
                }
            }
        }

        return adjustments;
    }

    public UncertaintySource? Partner(UncertaintySource entry) =>
        Sources.FirstOrDefault(other => other.Name == entry.CorrelatedWith);

    private static Perturbation FromItsStage(UncertaintySource entry, Horizon horizon, Perturbation perturb) =>
        entry.FromStage == 1
            ? perturb
            : (given, ofYear) =>
            {
                var drawn = perturb(given, ofYear);
                return new([
                    .. Enumerable
                        .Range(0, horizon.Periods)
                        .Select(period =>
                            period / ((StageHorizon)horizon).Blocks < entry.FromStage - 1
                                ? given[period]
                                : drawn[period]
                        ),
                ]);
            };

    private static Series ReadYear(UncertaintySource entry, Func<int, Series>? ofYear, int year)
    {
        try
        {
            return (ofYear ?? throw new FormatException($"'years' of {entry.Path} needs a series from a file here."))(
                year
            );
        }
        catch (InputException error)
        {
            throw new InputException(
                entry.Where("years"),
                $"{entry.Path}: Year {year} cannot be read. {error.Message}"
            );
        }
    }

    private void Check(UncertaintySource entry, CaseSource source, Adjustments probe, Problems problems)
    {
        foreach (var path in entry.AppliesTo)
        {
            var fault = (probe.Watched[path]?.Kind, entry) switch
            {
                (not ValueKind.Element, { Outage: not null }) =>
                    $"is no plant, grid, supply, storage, line, pipe or compressor of the case file. {source.SuggestPath(path)}",
                (null or ValueKind.Element, { Outage: null }) =>
                    $"is no quantity that the case gives. {source.SuggestPath(path)}",
                (ValueKind.Whole, _) => "is a whole number, which cannot be scaled. Apply the factor to a quantity.",
                (ValueKind.Number, not { Factor: not null, Per: DrawPeriod.Scenario, FromStage: 1 }) =>
                    "cannot vary over time. Give it a factor with 'per: scenario'.",
                (_, { Autoregressive: true })
                    when !(path.Split('.') is ["assets", var name, "inflow"] && Base.Asset(name) is Reservoir)
                        || Sources.Any(other => other != entry && other.AppliesTo.Contains(path)) =>
                    "cannot be autoregressive. That is for a reservoir's inflow to which no other source applies.",
                _ => path.Split('.')[0] is "time" or "plan"
                    ? "belongs to the horizon, which cannot be uncertain."
                    : null,
            };
            if (fault is not null)
            {
                entry.Reject(problems, "applies_to", $"{Spelling.Quote(path)} {fault}");
            }
        }

        var byDay = entry.Per == DrawPeriod.Day || entry.DaysWithin is not null;
        if (
            Base.Horizon is StepHorizon time
                ? entry.Per == DrawPeriod.Block
                    || (entry.Per == DrawPeriod.Stage && StepsPerStage is null)
                    || (byDay && TimeSpan.TicksPerDay % time.Step.Ticks != 0)
                : byDay || entry.Per == DrawPeriod.Step
        )
        {
            entry.Reject(
                problems,
                "per",
                "A plan draws by scenario, stage or block. A simulation draws by scenario or step, or by day or the plan's stage if its steps divide that."
            );
        }

        if (Base.IsStepped && entry.FromStage > 1)
        {
            entry.Reject(problems, "from_stage", "A simulation has no stages. Remove it.");
        }

        var chain = new HashSet<UncertaintySource> { entry };
        for (var link = entry; link.CorrelatedWith is { } name; link = Partner(link)!)
        {
            if (Partner(link) is not { Factor: not null } partner || partner.Per != entry.Per || !chain.Add(partner))
            {
                link.Reject(
                    problems,
                    "correlated_with",
                    $"Name another source with a factor and the same 'per', and make no circle. {Spelling.Suggest(name, Sources.Select(other => other.Name).Except([link.Name]))}"
                );
                break;
            }
        }
    }
}
