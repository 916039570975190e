using nietras.SeparatedValues;

namespace IesActors.Reports.Tables;

internal sealed class CsvTableReader : TableReader
{
    private static readonly SepReaderOptions Options = new(new Sep(','))
    {
        Unescape = true,
        CreateToString = SepToString.PoolPerCol(maximumStringLength: 64),
    };

    private readonly SepReader _reader;
    private int _line = 1;

    public CsvTableReader(string path)
        : base(path)
    {
        _reader = Options.FromFile(path);
        Header = [.. _reader.Header.ColNames];
    }

    public override string[] Header { get; }

    public override int Line => _line;

    public override bool MoveNext()
    {
        var hasRow = _reader.MoveNext();
        _line = hasRow ? _reader.Current.LineNumberFrom : _line;
        return hasRow;
    }

    public override string Text(int column)
    {
        var cell = _reader.Current[column];
        return IsGuarded(cell.Span) ? cell.Span[1..].ToString() : cell.ToString();
    }

    public override double Number(int column)
    {
        var cell = _reader.Current[column];
        return cell.Span.IsEmpty ? double.NaN : cell.Parse<double>();
    }

    public override bool Holds(int column, string text)
    {
        var cell = _reader.Current[column].Span;
        return (IsGuarded(cell) ? cell[1..] : cell).SequenceEqual(text);
    }

    public override void Dispose() => _reader.Dispose();

    // The apostrophe keeps a spreadsheet from running a name as a formula.
    private static bool IsGuarded(ReadOnlySpan<char> cell) => cell is ['\'', '=' or '+' or '-' or '@', ..];
}
