using IesActors.Model.Assets;
using IesActors.Model.Assets.Quotas;
using IesActors.Model.Assets.ThermalPlants;

[assembly: AssetType("quota", typeof(Quota), Order = 260)]

namespace IesActors.Model.Assets.Quotas;

/// <summary>A limit on a total over the whole run. It is a store: of what is left of a most, or of what counts towards a least.</summary>
internal sealed class Quota : Asset
{
    private const string Countable = "thermal supply converter electrolyser fuel_cell";

    private static readonly StoredGood Emitted = new("t", "level_t", "value_per_t");

    [Key("The plants whose output counts. Of a converter, its input counts.", Names = Countable)]
    public string[] Assets { get; init; } = [];

    [Key("The most energy that they may give together in the whole run.", Measure.Energy)]
    public double? MaxEnergy { get; init; }

    [Key("Instead: the least that they must give.", Measure.Energy)]
    public double? MinEnergy { get; init; }

    [Key("Instead, and without `assets`: the least CO2 that the whole system must emit.", Measure.Emissions)]
    public double? MinEmissions { get; init; }

    /// <summary>The names of the assets that it counts, or that of the carbon budget.</summary>
    public IEnumerable<string> Counted => MinEmissions is null ? Assets.Distinct() : [CarbonSettings.Budget];

    public override Outputs Outputs => Outputs.Of<QuotaReadings>();

    public override bool IsPassive => true;

    private double Amount => MaxEnergy ?? MinEnergy ?? MinEmissions!.Value;

    /// <summary>Counts a flow, in MW or t/h, in each quota that names it.</summary>
    public static void Count(PeriodModel model, string name, params ReadOnlySpan<Term> flow)
    {
        // Advice to one asset under its rule leaves the quotas out.
        if (model.Case.Quotas.Count == 0 || model is StepModel { Window.Context.IsAdvice: true })
        {
            return;
        }

        foreach (var quota in model.Case.Quotas[name])
        {
            model.Inject(model.Hub(quota.Path), flow);
        }
    }

    public override Actor CreateActor(Case system) => new QuotaActor(this, system.StepHours);

    public override Controller CreateController(ConnectionPoint connection) => new QuotaController(connection);

    public override IEnumerable<ChartedColumn> Charted(Case system) => [];

    // Its highest level lies above the limit. One that could bind would leave the value of a unit undetermined.
    public override Storage Storage(Case system) =>
        new(
            Name,
            MinEmissions is null ? StoredGood.Energy : Emitted,
            Series.Zero,
            new((2 * Amount) + 1),
            MaxEnergy ?? 0
        )
        {
            Table = MinEmissions is null ? "quota_levels" : "emission_quota_levels",
            Final = MinEnergy ?? MinEmissions,
        };

    public override void Formulate(PeriodModel model)
    {
        var counted = model.Power("counted", upTo: double.PositiveInfinity);
        model.Inject(model.Hub(Path), -counted);
        if (MaxEnergy is not null)
        {
            model.Store(Name, -counted * model.Hours);
            return;
        }

        // What goes beyond the least need not be kept.
        var kept = model.Power("kept", upTo: double.PositiveInfinity);
        model.Limit(double.NegativeInfinity, 0, kept, -counted);
        model.Store(Name, kept * model.Hours);
    }

    public override void Follow(AssetSchedule schedule, Span<Dispatch> dispatch) =>
        dispatch[0].Detail<QuotaDispatch>() = new(
            schedule["counted"],
            MaxEnergy is null ? schedule["kept"] : -schedule["counted"]
        );

    public override void CheckLinks(Case system, Problems problems)
    {
        if (system.IsStepped && !system.IsScheduled)
        {
            Reject(problems, null, "No rule keeps a quota. Add dispatch: {method: optimal}.");
        }

        foreach (var name in Assets)
        {
            if (
                system.Asset(name)
                is ThermalPlant { MinOutput.Min: < 0 }
                    or ThermalPlant { FromFile: not null }
                    or RatedAsset { MinLoad.Min: < 0 }
            )
            {
                Reject(
                    problems,
                    "assets",
                    $"{name} may run backwards or comes from a network file, so it cannot be counted. Leave it out."
                );
            }
        }
    }

    protected override void CheckKeys(Binder binder)
    {
        var problems = binder.Problems;
        if (new[] { MaxEnergy, MinEnergy, MinEmissions }.Count(limit => limit is not null) != 1)
        {
            Reject(
                problems,
                null,
                "Give one of 'max_energy', 'min_energy' and 'min_emissions'. Two limits are two quotas."
            );
        }

        Require(problems, "a limit on energy", MinEmissions is null ? ["assets"] : []);
        Forbid(problems, "beside 'min_emissions'", MinEmissions is null ? [] : ["assets"]);
        Forbid(problems, "on a quota", "investment");
    }
}
