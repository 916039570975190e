namespace IesActors.Model.Formulating;

internal enum CostKind
{
    PowerOperation,
    PowerShortage,
    GasSupply,
    GasShortage,

    /// <summary>Gas sold outside the system: a negative cost.</summary>
    GasSales,
    Carbon,

    /// <summary>The costs of the converters, supplies, stores and vents of other carriers.</summary>
    CarrierOperation,
    CarrierShortage,

    /// <summary>A negative cost.</summary>
    CarrierSales,
}

internal enum SoftKind
{
    Store,
    Bus,
    Node,
    Pipe,
    Compressor,

    /// <summary>An asset keeps to its ramps, or to its own rule.</summary>
    Asset,

    /// <summary>A reserve without a price for its shortfall.</summary>
    Reserve,

    /// <summary>A limit of a network, which a simulation lists if it cannot be kept.</summary>
    Limit,
    Place,
}

/// <summary>
/// A row that may be broken at a price: to keep a program solvable, or to show why a case is not.
/// Energy is the MWh that one unit of the row stands for, and Unit its typical size.
/// </summary>
internal readonly record struct SoftRow(int Row, SoftKind Kind, string Name, int Period, double Energy, double Unit);

/// <summary>A run of columns and a run of rows that belong together.</summary>
internal readonly record struct Section(Range Columns, Range Rows);

/// <summary>A linear program over periods that knows what its costs and rows stand for. It may take over the memory of another.</summary>
internal class CostedProgram(CostedProgram? spare)
{
    public LinearProgram Program { get; } = spare?.Program.Cleared() ?? new();

    /// <summary>Of each column.</summary>
    public List<CostKind> CostKinds { get; } = Cleared(spare?.CostKinds);

    public List<SoftRow> SoftRows { get; } = Cleared(spare?.SoftRows);

    /// <summary>The columns and rows of each period.</summary>
    public List<Section> Periods { get; } = [];

    /// <summary>The highest price of energy, in $/MWh and not discounted.</summary>
    public double PriceCeiling { get; set; }

    /// <summary>The weight of all its costs.</summary>
    public double Discount { get; init; } = 1;

    /// <summary>Adds two columns that break a soft row either way at a cost. Returns the first: it adds to the row, the next subtracts.</summary>
    public static int Soften(
        LinearProgram program,
        int row,
        double cost,
        double unit,
        double limit = double.PositiveInfinity
    )
    {
        var first = program.AddColumn(0, limit, cost, unit);
        program.Put(row, first, 1);
        program.Put(row, program.AddColumn(0, limit, cost, unit), -1);
        return first;
    }

    private static List<T> Cleared<T>(List<T>? list)
    {
        list?.Clear();
        return list ?? [];
    }
}
