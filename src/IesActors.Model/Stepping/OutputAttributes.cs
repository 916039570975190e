namespace IesActors.Model.Stepping;

/// <summary>The layers of the report's dispatch chart, in the order in which they are stacked.</summary>
internal enum DispatchLayer
{
    None,
    Renewable,
    Hydro,
    Thermal,
    Discharge,

    /// <summary>Power of either sign, positive into the bus.</summary>
    Net,
    Import,
    Unserved,

    /// <summary>This layer and the next two are drawn below zero.</summary>
    Charge,
    Consumption,
    Export,

    /// <summary>A line over the stack.</summary>
    Demand,
}

/// <summary>Declares a field of a readings struct as an output.</summary>
[AttributeUsage(AttributeTargets.Field)]
internal abstract class OutputAttribute(string meaning) : Attribute
{
    public string Meaning { get; } = meaning;

    /// <summary>The summary key of its sum over the run.</summary>
    public string? Total { get; init; }

    /// <summary>Where that sum counts in the books.</summary>
    public Account Account { get; init; }
}

/// <summary>A column of the type's table. A rate is a mean over the step, and a level is that at its end.</summary>
/// <param name="name">It ends in the unit.</param>
/// <param name="meaning">A sentence for the reference page.</param>
internal sealed class ColumnAttribute(string name, string meaning) : OutputAttribute(meaning)
{
    public string Name { get; } = name;

    /// <summary>The summary key of its highest value.</summary>
    public string? Peak { get; init; }

    /// <summary>The summary key of its lowest value.</summary>
    public string? Lowest { get; init; }

    /// <summary>The summary key of its last value.</summary>
    public string? Final { get; init; }

    /// <summary>An enum whose names are written in place of the number. Only the first column may have one.</summary>
    public Type? States { get; init; }

    /// <summary>Runs of many scenarios keep its percentiles over time.</summary>
    public bool IsTraced { get; init; }

    /// <summary>Where the dispatch chart stacks it. A plan's column of the same name is stacked there too.</summary>
    public DispatchLayer Layer { get; init; }

    /// <summary>Its name in the dispatch chart. The default is the asset's <see cref="Asset.Label"/>.</summary>
    public string? Label { get; init; }

    /// <summary>The title of the chart that draws it as a store's level. Types may share one.</summary>
    public string? LevelChart { get; init; }
}

/// <summary>An amount within the step, such as money, of which only the total is reported. Amounts follow the columns.</summary>
internal sealed class AmountAttribute : OutputAttribute
{
    public AmountAttribute(string total, string meaning)
        : base(meaning) => Total = total;
}
