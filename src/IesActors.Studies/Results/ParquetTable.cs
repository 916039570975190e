using System.Globalization;
using Parquet;
using Parquet.Schema;

namespace IesActors.Studies.Results;

/// <summary>A result table in Parquet, with the columns of its CSV form. A blank there is null here.</summary>
internal sealed class ParquetTable : ITableWriter
{
    /// <summary>Parquet keeps times in UTC, so this entry of the file's metadata gives the case's offset from it, in minutes.</summary>
    public const string OffsetKey = "ies.utc_offset_minutes";

    // The rows of a group are held in memory until it is written.
    private const int CellsPerGroup = 500_000;
    private const int LeastRowsPerGroup = 1000;

    private readonly Stream _stream;
    private readonly DataField[] _fields;
    private readonly List<string>[] _labels;
    private readonly List<double>[] _values;
    private readonly int _rowsPerGroup;
    private readonly ParquetWriter _writer;
    private int _rows;
    private TimeSpan? _offset;

    public ParquetTable(Stream stream, string[] labels, string[] values)
    {
        _stream = stream;
        _fields = [.. labels.Select(LabelField), .. values.Select(name => new DataField<double?>(name))];
        _labels = Array.ConvertAll(labels, _ => new List<string>());
        _values = Array.ConvertAll(values, _ => new List<double>());
        _rowsPerGroup = Math.Max(LeastRowsPerGroup, CellsPerGroup / _fields.Length);
        var options = new ParquetOptions();
        foreach (var name in labels.Where(name => !Labels.IsTime(name) && !Labels.IsCount(name)))
        {
            options.ColumnEncodingHints[name] = EncodingHint.Dictionary;
        }

        _writer = OffContext(() => ParquetWriter.CreateAsync(new ParquetSchema(_fields), stream, options));
    }

    public void Add(ReadOnlySpan<string> labels, ReadOnlySpan<double> values)
    {
        for (var i = 0; i < labels.Length; i++)
        {
            _labels[i].Add(labels[i]);
        }

        for (var i = 0; i < values.Length; i++)
        {
            _values[i].Add(values[i]);
        }

        _rows++;
        if (_rows == _rowsPerGroup)
        {
            _rows = 0;
            OffContext(WriteGroup);
        }
    }

    public void Dispose()
    {
        using (_stream)
        {
            OffContext(Close);
        }
    }

    // The library has only asynchronous calls, whose continuations must not queue for the thread that waits here.
    private static T OffContext<T>(Func<Task<T>> call) => Task.Run(call).GetAwaiter().GetResult();

    private static void OffContext(Func<Task> call) => Task.Run(call).GetAwaiter().GetResult();

    private static DataField LabelField(string name) =>
        Labels.IsTime(name)
            ? new DateTimeDataField(name, DateTimeFormat.Timestamp, isAdjustedToUTC: true, DateTimeTimeUnit.Millis)
        : Labels.IsCount(name) ? new DataField<int>(name)
        : new DataField<string>(name);

    private async Task Close()
    {
        await (_rows > 0 ? WriteGroup() : Task.CompletedTask);
        if (_offset is { } offset)
        {
            _writer.CustomMetadata = new Dictionary<string, string> { [OffsetKey] = $"{offset.TotalMinutes}" };
        }

        await _writer.DisposeAsync();
    }

    private async Task WriteGroup()
    {
        using var group = _writer.CreateRowGroup();
        foreach (var (field, cells) in _fields.Zip(_labels))
        {
            await (
                Labels.IsTime(field.Name) ? group.WriteAsync<DateTime>(field, Times(cells))
                : Labels.IsCount(field.Name) ? group.WriteAsync<int>(field, cells.Select(int.Parse).ToArray())
                : group.WriteAsync(field, cells.ConvertAll(text => text.Length == 0 ? null : text))
            );
            cells.Clear();
        }

        foreach (var (field, cells) in _fields.Skip(_labels.Length).Zip(_values))
        {
            await group.WriteAsync<double>(
                field,
                cells.Select(value => double.IsFinite(value) ? value + 0.0 : (double?)null).ToArray()
            );
            cells.Clear();
        }
    }

    // The rows of a step share their stamp, so each is parsed once.
    private DateTime[] Times(List<string> stamps)
    {
        var times = new DateTime[stamps.Count];
        DateTimeOffset time = default;
        for (var i = 0; i < times.Length; i++)
        {
            if (i == 0 || stamps[i] != stamps[i - 1])
            {
                time = DateTimeOffset.Parse(stamps[i], CultureInfo.InvariantCulture);
                _offset = time.Offset;
            }

            times[i] = time.UtcDateTime;
        }

        return times;
    }
}
