namespace IesActors.Reports.Tables;

/// <summary>A table of a run, read row by row. It stands at one row, whose cells read the same in every format.</summary>
/// <remarks>A table that is not as it was written gives a FormatException, a KeyNotFoundException or an InvalidDataException.</remarks>
internal abstract class TableReader(string path) : IDisposable
{
    public string Path { get; } = path;

    public abstract string[] Header { get; }

    /// <summary>Zero where the format has no lines.</summary>
    public virtual int Line => 0;

    /// <summary>Null if the folder has no such table.</summary>
    public static TableReader? Open(string folder, string table)
    {
        var stem = System.IO.Path.Combine(folder, table);
        return File.Exists($"{stem}.csv") ? new CsvTableReader($"{stem}.csv")
            : File.Exists($"{stem}.parquet") ? new ParquetTableReader($"{stem}.parquet")
            : null;
    }

    public abstract bool MoveNext();

    /// <summary>A name as the case has it, or any other cell as CSV has it.</summary>
    public abstract string Text(int column);

    /// <summary>A blank is NaN.</summary>
    public abstract double Number(int column);

    public string Text(string column) => Text(IndexOf(column));

    public double Number(string column) => Number(IndexOf(column));

    /// <summary>Compares a cell without making a string of it.</summary>
    public virtual bool Holds(int column, string text) => Text(column) == text;

    public abstract void Dispose();

    private int IndexOf(string column) =>
        Array.IndexOf(Header, column) is >= 0 and var index ? index : throw new KeyNotFoundException(column);
}
