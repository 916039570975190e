using IesActors.Model.Grids;

namespace IesActors.Model.Formulating;

/// <summary>Builds one program over periods: the load blocks of a plan's stage, or the steps of a dispatch window.</summary>
internal abstract class ProgramBuilder(Case system, CostedProgram model)
{
    private Dictionary<(string Owner, string Key), int>? _multiples;
    private HashSet<int>? _usedMultiples;

    public Case Case { get; } = system;

    public CostedProgram Costed { get; } = model;

    public LinearProgram Program { get; } = model.Program;

    public PlanScales Scales { get; } = system.PlanScales;

    /// <summary>The cost is for each unit of the column, and not yet discounted.</summary>
    public int Column(double lower, double upper, double cost, double unit, CostKind kind = CostKind.PowerOperation)
    {
        Costed.CostKinds.Add(kind);
        return Program.AddColumn(lower, upper, cost * Costed.Discount, unit);
    }

    /// <summary>
    /// Makes a size a variable, as a multiple of what the case gives. Its owner is an asset's name, or the path of a line or pipe.
    /// Call it before any period is built.
    /// </summary>
    public int VarySize(string owner, string key, double least, double most, double cost)
    {
        _multiples ??= [];
        _multiples[(owner, key)] = Column(least, most, cost, 0.01);
        return _multiples[(owner, key)];
    }

    /// <summary>Whether any limit so far is in proportion to the column of a variable size.</summary>
    public bool Uses(int multiple) => _usedMultiples?.Contains(multiple) == true;

    /// <summary>A limit that is in proportion to one of an asset's sizes.</summary>
    public Size Sized(string owner, string? key, double limit)
    {
        if (key is null || _multiples is null || !_multiples.TryGetValue((owner, key), out var multiple))
        {
            return limit;
        }

        _usedMultiples ??= [];
        _usedMultiples.Add(multiple);
        return limit == 0 || double.IsInfinity(limit) ? limit : new Size(limit, multiple);
    }

    /// <summary>A limit that is in proportion to the capacity of a line, link or pipe.</summary>
    public Size Sized(LinkSettings? link, double limit) => link is null ? limit : Sized(link.Path, "capacity", limit);

    /// <summary>A column whose limits may be variables.</summary>
    public int Column(Size lower, Size upper, double cost, double unit, CostKind kind = CostKind.PowerOperation)
    {
        var column = Column(RangeOf(lower).Least, RangeOf(upper).Most, cost, unit, kind);
        if (lower.Multiple is { } below)
        {
            Program.AddRow(0, double.PositiveInfinity, new(column, 1), new(below, -lower.Limit));
        }

        if (upper.Multiple is { } above)
        {
            Program.AddRow(double.NegativeInfinity, 0, new(column, 1), new(above, -upper.Limit));
        }

        return column;
    }

    /// <summary>Notes where a period's columns and rows lie.</summary>
    protected T AddPeriod<T>(Func<T> create)
        where T : PeriodModel
    {
        var firstColumn = Program.Columns.Length;
        var firstRow = Program.Rows.Length;
        var period = create();
        period.Build();
        Costed.Periods.Add(new(firstColumn..Program.Columns.Length, firstRow..Program.Rows.Length));
        return period;
    }

    private (double Least, double Most) RangeOf(Size size)
    {
        if (size.Multiple is not { } multiple)
        {
            return (size.Limit, size.Limit);
        }

        var one = size.Limit * Program.Columns[multiple].Lower;
        var other = size.Limit * Program.Columns[multiple].Upper;
        return (Math.Min(one, other), Math.Max(one, other));
    }
}
