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

    [Key("What it holds at the start.", Measure.GasVolume)]
    public required double InitialVolume { get; init; }

    [Key("The least it holds at the end of a plan.", Measure.GasVolume)]
    public double? FinalVolume { get; init; }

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

    public override IReadOnlyList<string> Columns => ["injection_m3_h", "withdrawal_m3_h", "volume_m3"];

    public override IEnumerable<(Measure Price, double Size)> Sizes(Func<string, double> figures) =>
        [(Measure.GasPrice, MaxVolume.Max), (Measure.GasRatePrice, MaxWithdrawal.Max)];

    public override Actor CreateActor(Case system) => new GasStorageActor(this, system.StepHours);

    public override Controller CreateController(Seat seat) => new GasStorageController(this, seat);

    // Planning paper, Eqs. 18 and 21. A seasonal storage has one rate, and a row for each block that ties its rate to that.
    public override void PlanStage(StageBuilder stage)
    {
        stage.ReportVolume(
            this,
            stage.AddStore(this, MinVolume, MaxVolume, InitialVolume, FinalVolume, PlanScales.GasEnergy)
        );
        if (Cycle == StorageCycle.Seasonal)
        {
            var most = (MaxVolume.Max - MinVolume.Min) / stage.Horizon.StageHours;
            var rate = stage.Column(-most, most, 0, stage.Scales.Gas);
            stage[Name, "first tie"] = stage.Program.Rows.Length;
            for (var block = 0; block < stage.Horizon.Blocks; block++)
            {
                stage.Program.AddRow(0, 0, new Term(rate, -1));
            }
        }
    }

    // Planning paper, Eqs. 16 and 19.
    public override void PlanBlock(BlockBuilder block)
    {
        var injection = block.Gas(block.NodeRow(Node), -1, -MaxWithdrawal[block.Period], MaxInjection[block.Period]);
        block.Program.Put(block.Stage[Name, "balance"], injection, block.Hours);
        if (Cycle == StorageCycle.Seasonal)
        {
            block.Program.Put(block.Stage[Name, "first tie"] + block.Block, injection, 1);
        }

        block.Report(this, ("net_injection_m3_h", injection, 1));
    }

    protected override void CheckKeys(Binder binder)
    {
        this.CheckVolumes(binder);
        Forbid(binder.Problems, "beside 'set_point'", SetPoint is null ? [] : ["gas_value"]);
    }
}
