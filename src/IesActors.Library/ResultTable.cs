using System.Globalization;
using IesActors.Reports.Tables;

namespace IesActors.Library;

/// <summary>A table of a run. Its columns are read from the file when asked for.</summary>
public sealed class ResultTable
{
    private readonly RunFiles _files;
    private readonly string _name;
    private readonly (string Column, string Value)[] _conditions;

    internal ResultTable(RunFiles files, string name, (string, string)[] conditions) =>
        (_files, _name, _conditions, Columns) = (files, name, conditions, files.Header(name));

    /// <summary>The names of its columns, which end in their unit.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>The rows that hold this value, such as those of one asset or bus.</summary>
    public ResultTable Where(string column, string value) =>
        new(_files, _name, [.. _conditions, (Known(column), value)]);

    /// <summary>A column of numbers. A blank is NaN.</summary>
    public IReadOnlyList<double> Numbers(string column) => Read(column, row => row.Number(column));

    /// <summary>A column of names.</summary>
    public IReadOnlyList<string> Texts(string column) => Read(column, row => row.Text(column));

    /// <summary>The start of each row's step, in a simulation's table.</summary>
    public IReadOnlyList<DateTimeOffset> Times() =>
        Read("time", row => DateTimeOffset.Parse(row.Text("time"), CultureInfo.InvariantCulture));

    private string Known(string column) =>
        Columns.Contains(column)
            ? column
            : throw new KeyNotFoundException(
                $"Table '{_name}' has no column '{column}'. {Spelling.Suggest(column, Columns)}"
            );

    private List<T> Read<T>(string column, Func<TableReader, T> parse)
    {
        _ = Known(column);
        var values = new List<T>();
        void Take(TableReader row)
        {
            foreach (var (other, value) in _conditions)
            {
                if (row.Text(other) != value)
                {
                    return;
                }
            }

            values.Add(parse(row));
        }

        return StudyException.Guard(() =>
        {
            _files.Scan(_name, Take);
            return values;
        });
    }
}
