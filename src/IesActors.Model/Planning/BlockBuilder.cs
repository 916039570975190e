using System.Runtime.CompilerServices;

namespace IesActors.Model.Planning;

/// <summary>Builds one load block of a stage: the balances of buses and nodes, and everything that feeds them.</summary>
internal sealed class BlockBuilder
{
    private readonly int _firstBus;
    private readonly int _firstNode;
    private readonly double?[] _busDemand;
    private readonly double?[] _nodeDemand;
    private Dictionary<string, int>? _hubs;
    private List<ExclusiveFlows>? _exclusive;

    public BlockBuilder(StageBuilder stage, int block)
    {
        (Stage, Block, Period, Hours) = (
            stage,
            block,
            (stage.Stage * stage.Horizon.Blocks) + block,
            stage.Horizon.BlockHours[block]
        );
        (_busDemand, _nodeDemand) = (new double?[Case.Power.Network.Buses.Length], new double?[Case.Gas.Nodes.Count]);
        (_firstBus, _firstNode) = (Program.Rows.Length, Program.Rows.Length + _busDemand.Length);

        // Planning paper, Eqs. 3 and 13: at each bus and node, what comes in less what goes out is zero.
        foreach (var bus in Case.Power.Network.Buses)
        {
            stage.Model.SoftRows.Add(
                new(Program.AddRow(0, 0), SoftKind.Bus, bus.Name, block, Hours, stage.Scales.Power)
            );
        }

        foreach (var node in Case.Gas.Network.Nodes)
        {
            stage.Model.SoftRows.Add(
                new(
                    Program.AddRow(0, 0),
                    SoftKind.Node,
                    node.Name,
                    block,
                    Hours * PlanScales.GasEnergy,
                    stage.Scales.Gas
                )
            );
        }
    }

    public StageBuilder Stage { get; }

    public int Block { get; }

    public int Period { get; }

    public double Hours { get; }

    public Case Case => Stage.Case;

    public LinearProgram Program => Stage.Program;

    public bool WantsReadings => Stage.WantsReadings;

    public void Build()
    {
        var firstEntry = Program.Entries.Length;
        foreach (var asset in Case.Assets)
        {
            asset.PlanBlock(this);
        }

        DcNetworkTerms.Add(this, _busDemand);
        GasNetworkTerms.Add(this, _nodeDemand);
        _exclusive?.ForEach(flows => flows.AddTo(this, firstEntry));
    }

    public void OneOrTheOther(BusAsset asset, int into, int outOf) => (_exclusive ??= []).Add(new(asset, into, outOf));

    public int BusRow(int bus) => _firstBus + bus;

    public int NodeRow(int node) => _firstNode + node;

    public int BusRow(string bus) => BusRow(Case.Power.IndexOf(bus));

    public int NodeRow(string node) => NodeRow(Case.Gas.IndexOf(node));

    /// <summary>A balance off both networks, such as that of a fleet's loading bay. Its sum is zero, or at most zero if it is loose.</summary>
    public int Hub(string name, bool loose = false) =>
        (_hubs ??= []).TryGetValue(name, out var row)
            ? row
            : _hubs[name] = Program.AddRow(loose ? double.NegativeInfinity : 0, 0);

    /// <summary>A column in MW, at a price in $/MWh, that adds to a row with the given sign.</summary>
    public int Power(
        int row,
        double sign,
        double lower,
        double upper,
        double price = 0,
        CostKind kind = CostKind.PowerOperation
    ) => Flow(row, sign, Stage.Column(lower, upper, price * Hours, Stage.Scales.Power, kind), price);

    /// <summary>A column in m³/h, at a price in $/m³, that adds to a row with the given sign.</summary>
    public int Gas(
        int row,
        double sign,
        double lower,
        double upper,
        double price = 0,
        CostKind kind = CostKind.GasSupply
    ) =>
        Flow(
            row,
            sign,
            Stage.Column(lower, upper, price * Hours, Stage.Scales.Gas, kind),
            price / PlanScales.GasEnergy
        );

    public void PowerDemand(string bus, double demand) =>
        Demand(_busDemand, Case.Power.IndexOf(bus), _firstBus, demand);

    public void GasDemand(string node, double demand) =>
        Demand(_nodeDemand, Case.Gas.IndexOf(node), _firstNode, demand);

    /// <summary>The price at a bus or node: its dual for each MWh or m³, not discounted.</summary>
    public double Price(StageSolution solution, int row) => solution.Duals[row] / (Hours * Stage.Model.Discount);

    /// <summary>Call it only if <see cref="WantsReadings"/>.</summary>
    public void Report(
        string table,
        string[] labelColumns,
        string[] labels,
        string[] columns,
        Func<StageSolution, double[]> read
    ) => Stage.Model.Readings[Block].Add(new(table, labelColumns, labels, columns, read));

    /// <summary>Reports columns of the program, each times a factor, in the asset's table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Report(Asset asset, params ReadOnlySpan<(string Column, int Source, double Factor)> readings)
    {
        if (WantsReadings)
        {
            ReportColumns(asset, [.. readings]);
        }
    }

    // A source of -1 reports the factor itself.
    private void ReportColumns(Asset asset, (string Column, int Source, double Factor)[] readings) =>
        Report(asset.Type, ["asset"], [asset.Name], [.. readings.Select(reading => reading.Column)], solution =>
            [.. readings.Select(reading => reading.Factor * (reading.Source < 0 ? 1 : solution.Values[reading.Source]))]
        );

    private int Flow(int row, double sign, int column, double energyPrice)
    {
        Program.Put(row, column, sign);
        Stage.Model.PriceCeiling = Math.Max(Stage.Model.PriceCeiling, Math.Abs(energyPrice));
        return column;
    }

    private void Demand(double?[] demands, int place, int firstRow, double demand)
    {
        demands[place] = (demands[place] ?? 0) + demand;
        Program.PutConstant(firstRow + place, -demand);
    }
}
