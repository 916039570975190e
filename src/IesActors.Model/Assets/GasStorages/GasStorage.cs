using IesActors.Model.Assets;
using IesActors.Model.Assets.GasStorages;

[assembly: AssetType("gas_storage", typeof(GasStorage), Order = 150)]

namespace IesActors.Model.Assets.GasStorages;

internal enum StorageCycle
{
    Seasonal,
    Short,
}

internal sealed class GasStorage : NodeAsset, IVolumeLimits
{
    [Key("In a plan, `seasonal` has one rate for a stage and `short` one for each block.")]
    public StorageCycle Cycle { get; init; }

    [Key("The most it can take from the network.", Measure.GasRate, LostInOutage = true)]
    public Series MaxInjection { get; init; } = Series.Unlimited;

    [Key("The most it can give to the network.", Measure.GasRate, LostInOutage = true)]
    public Series MaxWithdrawal { get; init; } = Series.Unlimited;

    [Key("The base gas that always stays.", Measure.GasVolume)]
    public Series MinVolume { get; init; } = Series.Zero;

    [Key("The most it can hold.", Measure.GasVolume)]
    public required Series MaxVolume { get; init; }

    [Key("What it holds at the start. Only a cyclic store may leave it out.", Measure.GasVolume)]
    public double InitialVolume { get; set; }

    [Key("The least it holds at the end of a plan or an optimal dispatch.", Measure.GasVolume)]
    public double? FinalVolume { get; init; }

    [Key("Under an optimal dispatch, it ends where it starts, at a level that is chosen freely.")]
    public bool Cyclic { get; init; }

    [Key(
        "In a simulation, it buys gas under this price and sells above it. Without it, it takes any surplus and covers what supplies cannot.",
        Measure.GasPrice
    )]
    public Series? GasValue { get; init; }

    [Key(
        "In a simulation, a rate to follow instead: positive to inject, negative to withdraw.",
        Measure.GasRate,
        Allowed.Any
    )]
    public Series? SetPoint { get; init; }

    public override Outputs Outputs => Outputs.Of<GasStorageReadings>();

    public override IEnumerable<(Measure Price, double Size)> Sizes(Func<string, double> figures) =>
        [(Measure.GasPrice, MaxVolume.Max), (Measure.GasRatePrice, MaxWithdrawal.Max)];

    public override Actor CreateActor(Case system) => new GasStorageActor(this, system.StepHours);

    public override Controller CreateController(ConnectionPoint connection) =>
        new GasStorageController(this, connection);

    public override bool KeepsRule(Case system) => SetPoint is not null;

    public override Storage Storage(Case system) =>
        new(Name, StoredGood.Volume, MinVolume, MaxVolume, InitialVolume)
        {
            Table = "gas_volumes",
            Energy = PlanScales.GasEnergy,
            Final = FinalVolume,
            IsCyclic = Cyclic,
            SizeKey = "max_volume",
            HasOneRate = Cycle == StorageCycle.Seasonal,
        };

    // Planning paper, Eqs. 16 and 19.
    public override void Formulate(PeriodModel model)
    {
        var injection = model.Gas(
            "injection",
            upTo: model.Sized("max_injection", model[MaxInjection]),
            atLeast: -model.Sized("max_withdrawal", model[MaxWithdrawal])
        );
        model.Inject(model.Node(Node), -injection);
        model.Store(Name, injection * model.Hours);
        model.Report("net_injection_m3_h", injection);
    }

    protected override void CheckKeys(Binder binder)
    {
        this.CheckVolumes(binder);
        Forbid(binder.Problems, "beside 'set_point'", SetPoint is null ? [] : ["gas_value"]);
    }
}
