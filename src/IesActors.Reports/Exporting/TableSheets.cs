using System.Globalization;
using IesActors.Reports.Tables;

namespace IesActors.Reports.Exporting;

/// <summary>A table of a run as the rows of one sheet or, if it has more than a sheet holds, of several.</summary>
internal sealed class TableSheets
{
    private const string OffsetColumn = "utc_offset_h";

    private readonly RunFiles _files;
    private readonly string _table;
    private readonly string[] _header;
    private readonly Kind[] _kinds;
    private readonly int _firstTime;

    /// <param name="files">The run.</param>
    /// <param name="table">Its name, with its subfolder.</param>
    /// <param name="textColumns">As run.json lists them. Without a list, a column is text unless each cell is a number as we write it.</param>
    public TableSheets(RunFiles files, string table, string[]? textColumns)
    {
        _files = files;
        _table = table;
        _header = files.Header(table);
        _kinds = Array.ConvertAll(_header, name => textColumns?.Contains(name) == true ? Kind.Text : Kind.Number);
        files.Scan(table, row =>
        {
            Rows++;
            for (var i = 0; i < _header.Length; i++)
            {
                if (_kinds[i] == Kind.Number && textColumns is null && !IsOurNumber(row.Text(i)))
                {
                    _kinds[i] = Kind.Text;
                }
            }
        });
        for (var i = 0; i < _header.Length; i++)
        {
            _kinds[i] = _kinds[i] == Kind.Text && Labels.IsTime(_header[i]) ? Kind.Time : _kinds[i];
        }

        _firstTime = Array.IndexOf(_kinds, Kind.Time);
    }

    private enum Kind
    {
        Number,
        Text,
        Time,
    }

    public int Rows { get; private set; }

    public int Columns => _header.Length + (_firstTime < 0 ? 0 : 1);

    /// <summary>Some rows, which are read as they are asked for.</summary>
    public IEnumerable<IDictionary<string, object?>> Part(int first, int count) =>
        _files.Read(_table, Cells, first).Take(count);

    private static bool IsOurNumber(string cell) =>
        cell.Length == 0
        || (
            double.TryParse(cell, CultureInfo.InvariantCulture, out var number)
            && double.IsFinite(number)
            && number.ToString(CultureInfo.InvariantCulture) == cell
        );

    private static DateTimeOffset Time(TableReader row, int column) =>
        DateTimeOffset.Parse(row.Text(column), CultureInfo.InvariantCulture);

    // A spreadsheet knows no zones, so a time is that of the case's clock, and its offset has a column of its own.
    private OrderedDictionary<string, object?> Cells(TableReader row)
    {
        var cells = new OrderedDictionary<string, object?>(Columns);
        for (var i = 0; i < _header.Length; i++)
        {
            cells[_header[i]] = _kinds[i] switch
            {
                Kind.Number => row.Number(i) is var number && double.IsNaN(number) ? null : number,
                Kind.Time => Time(row, i).DateTime,
                _ => row.Text(i) is [_, ..] text ? text : null,
            };
        }

        if (_firstTime >= 0)
        {
            cells[OffsetColumn] = Time(row, _firstTime).Offset.TotalHours;
        }

        return cells;
    }
}
