namespace IesActors.Studies.Results;

/// <summary>How a run writes its large tables: those with rows for each period or scenario. All others are CSV.</summary>
internal enum TableFormat
{
    Csv,
    Parquet,
}

/// <summary>A result table, written row by row. Labels say what a row is about, and come before its values.</summary>
internal interface ITableWriter : IDisposable
{
    /// <summary>A value that does not exist is NaN.</summary>
    void Add(ReadOnlySpan<string> labels, ReadOnlySpan<double> values);
}
