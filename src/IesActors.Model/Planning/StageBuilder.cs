namespace IesActors.Model.Planning;

/// <summary>A store's balance over a stage: level before + what flows in − level after = 0.</summary>
internal readonly record struct Store(int Row, int Level);

/// <summary>
/// Builds one stage. Assets first add what belongs to the stage as a whole, such as their stores, and then their part of each block.
/// </summary>
internal sealed class StageBuilder
{
    private readonly Dictionary<(string Asset, string Role), int> _shared = [];
    private readonly bool _withReadings;

    private StageBuilder(Case system, int stage, bool withReadings, StageModel? spare)
    {
        (Case, Stage, _withReadings, Horizon) = (system, stage, withReadings, (StageHorizon)system.Horizon);
        Model = new(spare) { Discount = DiscountOf(system.Plan.DiscountRate, stage * Horizon.StageHours) };
    }

    public Case Case { get; }

    public int Stage { get; }

    public StageHorizon Horizon { get; }

    public StageModel Model { get; }

    public LinearProgram Program => Model.Program;

    public PlanScales Scales => Case.PlanScales;

    public bool WantsReadings => _withReadings;

    private int LastPeriod => ((Stage + 1) * Horizon.Blocks) - 1;

    /// <summary>A row or column of the stage that an asset has named, so that its blocks and other assets can find it.</summary>
    public int this[string asset, string role]
    {
        get => _shared[(asset, role)];
        set => _shared[(asset, role)] = value;
    }

    public static StageModel Build(Case system, int stage, bool withReadings = false, StageModel? spare = null)
    {
        var builder = new StageBuilder(system, stage, withReadings, spare);
        builder.Model.Readings.AddRange(
            Enumerable.Range(0, withReadings ? builder.Horizon.Blocks + 1 : 0).Select(_ => new List<PlanReading>())
        );
        foreach (var asset in system.Assets)
        {
            asset.PlanStage(builder);
        }

        for (var block = 0; block < builder.Horizon.Blocks; block++)
        {
            var (column, row) = (builder.Program.Columns.Length, builder.Program.Rows.Length);
            new BlockBuilder(builder, block).Build();
            builder.Model.Blocks.Add(new(column..builder.Program.Columns.Length, row..builder.Program.Rows.Length));
        }

        // A program needs a column, and a penalty needs a price.
        builder.Column(0, 0, 0, 1);
        builder.Model.PriceCeiling = builder.Model.PriceCeiling > 0 ? builder.Model.PriceCeiling : 100;
        return builder.Model;
    }

    /// <summary>Planning paper, Eq. 1: γᵗ.</summary>
    public static double DiscountOf(double rate, double hoursBefore) => Math.Pow(1 + rate, -hoursBefore / 8760);

    public bool Has(string asset, string role) => _shared.ContainsKey((asset, role));

    /// <summary>The cost is for each unit of the column, and not yet discounted.</summary>
    public int Column(double lower, double upper, double cost, double unit, CostKind kind = CostKind.PowerOperation)
    {
        Model.CostKinds.Add(kind);
        return Program.AddColumn(lower, upper, cost * Model.Discount, unit);
    }

    /// <summary>The mean of a series over the stage.</summary>
    public double Mean(Series series)
    {
        var sum = 0.0;
        for (var block = 0; block < Horizon.Blocks; block++)
        {
            sum += series[(Stage * Horizon.Blocks) + block] * Horizon.BlockHours[block];
        }

        return sum / Horizon.StageHours;
    }

    /// <summary>
    /// Planning paper, Eqs. 17–21. Limits hold at stage ends, and <paramref name="final"/> is a hard minimum at the last.
    /// <paramref name="energy"/> is the MWh in a unit of the store. The row is named "balance".
    /// </summary>
    public Store AddStore(Asset asset, Series min, Series max, double initial, double? final, double energy)
    {
        var unit = Math.Max((max.Max - min.Min) / 100, Scales.Power * Horizon.StageHours / energy / 1000);
        var lowest = Stage == Horizon.Stages - 1 ? Math.Max(min[LastPeriod], final ?? 0) : min[LastPeriod];
        var after = Column(Math.Min(lowest, max[LastPeriod]), max[LastPeriod], 0, unit);
        var row = this[asset.Name, "balance"] = Program.AddRow(0, 0, new Term(after, -1));
        Model.SoftRows.Add(new(row, SoftKind.Store, asset.Name, -1, energy, unit));
        if (min.Min == max.Max)
        {
            Program.PutConstant(row, min.Min);
        }
        else
        {
            var (lower, upper) =
                Stage == 0 ? (initial, initial) : (min[LastPeriod - Horizon.Blocks], max[LastPeriod - Horizon.Blocks]);
            var before = Column(lower, upper, 0, unit);
            Program.Put(row, before, 1);
            Model.States.Add(new(before, after, row, initial, lower, upper));
        }

        return new(row, after);
    }

    /// <summary>What one more unit in the store would save, not discounted.</summary>
    public double MarginalValue(StageSolution solution, Store store) => solution.Duals[store.Row] / Model.Discount;

    public void ReportVolume(Asset gasStore, Store store) =>
        Report(gasStore, "gas_volumes", ["volume_m3", "value_per_m3"], solution =>
            [solution.Values[store.Level], MarginalValue(solution, store)]
        );

    public void Report(Asset asset, string table, string[] columns, Func<StageSolution, double[]> read)
    {
        if (_withReadings)
        {
            Model.Readings[^1].Add(new(table, ["asset"], [asset.Name], columns, read));
        }
    }
}
