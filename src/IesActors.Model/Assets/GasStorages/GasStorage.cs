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

    [Key("The most it can take from the network.", Measure.GasRate)]
    public Series MaxInjection { get; init; } = Series.Unlimited;

    [Key("The most it can give to the network.", Measure.GasRate)]
    public Series MaxWithdrawal { get; init; } = Series.Unlimited;

    [Key("The base gas that always stays.", Measure.GasVolume)]
    public Series MinVolume { get; init; } = Series.Zero;

    [Key("The most it can hold.", Measure.GasVolume)]
    public required Series MaxVolume { get; init; }

    [Key("What it holds at the start.", Measure.GasVolume)]
    public required double InitialVolume { get; init; }

    [Key("The least it holds at the end of a plan.", Measure.GasVolume)]
    public double? FinalVolume { get; init; }

    [Key("In a simulation, it buys gas under this price and sells above it. Without it, it takes any surplus and covers what supplies cannot.", Measure.GasPrice)]
    public Series? GasValue { get; init; }

    [Key("In a simulation, a rate to follow instead: positive to inject, negative to withdraw.", Measure.GasRate, Allowed.Any)]
    public Series? Schedule { get; init; }

    public override IReadOnlyList<string> Columns => ["injection_m3_h", "withdrawal_m3_h", "volume_m3"];

    public override IEnumerable<(Measure Price, double Size)> Sizes(IReadOnlyList<Figure> figures) => [(Measure.GasPrice, MaxVolume.Max), (Measure.GasRatePrice, MaxWithdrawal.Max)];

    public override Actor CreateActor(Case system) => new GasStorageActor(this, system.StepHours);

    public override Controller CreateController(Seat seat) => new GasStorageController(this, seat);

    protected override void CheckKeys(Binder binder)
    {
        this.CheckVolumes(binder);
        Forbid(binder.Problems, "beside 'schedule'", Schedule is null ? [] : ["gas_value"]);
    }
}
