using System.Text;
using nietras.SeparatedValues;

namespace IesActors.Studies.Results;

/// <summary>A result table in CSV. Numbers keep every digit; one that does not exist is blank.</summary>
internal sealed class CsvTable : ITableWriter
{
    private readonly SepWriter _writer;
    private readonly string[] _columns;
    private int _labels;

    public CsvTable(Stream stream, IEnumerable<string> columns)
    {
        var options = new SepWriterOptions(new Sep(',')) { WriteHeader = false, Escape = true };
        _writer = options.To(new StreamWriter(stream, new UTF8Encoding(false), 1 << 16) { NewLine = "\n" });
        _columns = [.. columns];
        Add(_columns, []);
        _labels = 0;
    }

    /// <summary>The columns that its rows so far have filled with labels. The file itself cannot tell a name from a number.</summary>
    public IEnumerable<string> LabelColumns => _columns.Take(_labels);

    public void Add(ReadOnlySpan<string> labels, ReadOnlySpan<double> values)
    {
        using var row = _writer.NewRow();
        _labels = Math.Max(_labels, labels.Length);
        for (var i = 0; i < labels.Length; i++)
        {
            // The apostrophe stops a spreadsheet from running a name as a formula.
            row[i].Set(labels[i] is ['=' or '+' or '-' or '@', ..] ? "'" + labels[i] : labels[i]);
        }

        for (var i = 0; i < values.Length; i++)
        {
            if (double.IsFinite(values[i]))
            {
                row[labels.Length + i].Format(values[i] + 0.0);
            }
            else
            {
                row[labels.Length + i].Set("");
            }
        }
    }

    public void Dispose() => _writer.Dispose();
}
