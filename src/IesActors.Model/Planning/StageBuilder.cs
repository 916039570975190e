namespace IesActors.Model.Planning;

/// <summary>Builds one stage of a plan: first the stores, which belong to the stage as a whole, and then each load block.</summary>
internal sealed class StageBuilder : ProgramBuilder
{
    private StageBuilder(Case system, int stage, bool withReadings, StageModel model)
        : base(system, model)
    {
        Stage = stage;
        Model = model;
        WantsReadings = withReadings;
        Horizon = (StageHorizon)system.Horizon;
    }

    public int Stage { get; }

    public StageHorizon Horizon { get; }

    public StageModel Model { get; }

    public bool WantsReadings { get; }

    public Dictionary<string, StageStore> Stores { get; } = [];

    public static StageModel Build(Case system, int stage, bool withReadings = false, StageModel? spare = null)
    {
        var horizon = (StageHorizon)system.Horizon;
        var model = new StageModel(spare)
        {
            Discount = DiscountOf(system.Plan.DiscountRate, stage * horizon.StageHours),
        };
        for (var i = 0; withReadings && i <= horizon.Blocks; i++)
        {
            model.Readings.Add([]);
        }

        var builder = new StageBuilder(system, stage, withReadings, model);
        foreach (var storage in system.Stores)
        {
            builder.AddStore(storage);
        }

        for (var block = 0; block < horizon.Blocks; block++)
        {
            builder.AddPeriod(() => new BlockModel(builder, block));
        }

        // A program needs a column, and a penalty needs a price.
        builder.Column(0, 0, 0, 1);
        model.PriceCeiling = model.PriceCeiling > 0 ? model.PriceCeiling : 100;
        return model;
    }

    /// <summary>Planning paper, Eq. 1: γᵗ.</summary>
    public static double DiscountOf(double rate, double hoursBefore) => Math.Pow(1 + rate, -hoursBefore / 8760);

    /// <summary>The mean of a series over the stage.</summary>
    public double Mean(Series series) => Mean(series, Horizon, Stage);

    public static double Mean(Series series, StageHorizon horizon, int stage)
    {
        var sum = 0.0;
        for (var block = 0; block < horizon.Blocks; block++)
        {
            sum += series[(stage * horizon.Blocks) + block] * horizon.BlockHours[block];
        }

        return sum / horizon.StageHours;
    }

    // A store comes after the one below it, whose balance its water enters.
    private StageStore AddStore(Storage storage)
    {
        if (!Stores.TryGetValue(storage.Name, out var store))
        {
            var below = storage.Downstream is null ? null : AddStore(Case.Store(storage.Downstream));
            store = new StageStore(this, storage, below);
            Stores[storage.Name] = store;
        }

        return store;
    }
}
