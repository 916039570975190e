namespace IesActors.Model.Formulating;

/// <summary>Builds one program over periods: the load blocks of a plan's stage, or the steps of a dispatch window.</summary>
internal abstract class ProgramBuilder(Case system, CostedProgram model)
{
    private Dictionary<(string Asset, string Key), int>? _multiples;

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

    /// <summary>Makes one of an asset's sizes a variable, as a multiple of what the case gives. Call it before any period is built.</summary>
    public int VarySize(string asset, string key, double least, double most, double cost)
    {
        _multiples ??= [];
        _multiples[(asset, key)] = Column(least, most, cost, 0.01);
        return _multiples[(asset, key)];
    }

    /// <summary>A limit that is in proportion to one of an asset's sizes.</summary>
    public Size Sized(string asset, string? key, double limit) =>
        key is not null && _multiples is not null && _multiples.TryGetValue((asset, key), out var multiple)
            ? new Size(limit, multiple)
            : limit;

    /// <summary>A column whose upper limit may be a variable.</summary>
    public int Column(double lower, Size upper, double cost, double unit, CostKind kind = CostKind.PowerOperation)
    {
        if (upper.Multiple < 0)
        {
            return Column(lower, upper.Limit, cost, unit, kind);
        }

        var column = Column(lower, upper.Limit * Program.Columns[upper.Multiple].Upper, cost, unit, kind);
        Program.AddRow(double.NegativeInfinity, 0, new(column, 1), new(upper.Multiple, -upper.Limit));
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
}

/// <summary>A limit, times the column of a variable size if <paramref name="Multiple"/> is one.</summary>
internal readonly record struct Size(double Limit, int Multiple = -1)
{
    public static implicit operator Size(double limit) => new(limit);
}
