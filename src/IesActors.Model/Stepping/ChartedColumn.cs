namespace IesActors.Model.Stepping;

/// <summary>A column of a result table that the report draws.</summary>
/// <param name="Table">The table's name, without its extension.</param>
/// <param name="Column">It ends in the unit.</param>
/// <param name="Label">Its name in the dispatch chart or, for a level, the title of its chart.</param>
/// <param name="Layer">Where the dispatch chart stacks it. A level has none.</param>
internal sealed record ChartedColumn(
    string Table,
    string Column,
    string Label,
    DispatchLayer Layer = DispatchLayer.None
);
