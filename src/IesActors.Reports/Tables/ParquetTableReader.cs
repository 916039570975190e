using System.Globalization;
using IesActors.Input.Sheets;
using IesActors.Input.TimeSeries;
using Parquet;
using Parquet.Schema;

namespace IesActors.Reports.Tables;

/// <summary>Reads what <see cref="ParquetTable"/> wrote. Of each group of rows, it loads only the columns that are asked for.</summary>
internal sealed class ParquetTableReader : TableReader
{
    private readonly FileStream _file;
    private readonly ParquetReader _reader;
    private readonly DataField[] _fields;
    private readonly Array?[] _columns;
    private ParquetRowGroupReader? _group;
    private int _groupsRead;
    private int _row;

    public ParquetTableReader(string path)
        : base(path)
    {
        _file = File.OpenRead(path);
        try
        {
            _reader = Read(() => ParquetOpener.Open(_file));
        }
        catch
        {
            _file.Dispose();
            throw;
        }

        _fields = _reader.Schema.DataFields;
        _columns = new Array?[_fields.Length];
        Header = Array.ConvertAll(_fields, field => field.Name);
    }

    public override string[] Header { get; }

    public override bool MoveNext()
    {
        for (_row++; _group is null || _row >= _group.RowCount; _row = 0)
        {
            if (_groupsRead == _reader.RowGroupCount)
            {
                return false;
            }

            _group?.Dispose();
            _group = Read(() => Task.FromResult(_reader.OpenRowGroupReader(_groupsRead)));
            _groupsRead++;
            Array.Clear(_columns);
        }

        return true;
    }

    public override string Text(int column) =>
        Column(column) is string?[] texts ? texts[_row] ?? ""
        : Number(column) is var number && double.IsNaN(number) ? ""
        : number.ToString(CultureInfo.InvariantCulture);

    public override double Number(int column) =>
        Column(column) switch
        {
            double?[] values => values[_row] ?? double.NaN,
            int[] counts => counts[_row],
            _ => Text(column) is [_, ..] text ? double.Parse(text, CultureInfo.InvariantCulture) : double.NaN,
        };

    public override void Dispose()
    {
        _group?.Dispose();
        _file.Dispose();
    }

    // The library reports damage by many kinds of exception, and its continuations must not queue for the thread that waits here.
    private static T Read<T>(Func<Task<T>> call)
    {
        try
        {
            return Task.Run(call).GetAwaiter().GetResult();
        }
        catch (Exception error)
        {
            throw new InvalidDataException(error.Message, error);
        }
    }

    private Array Column(int column) => _columns[column] ??= Read(() => Load(_group!, _fields[column]));

    private async Task<Array> Load(ParquetRowGroupReader group, DataField field)
    {
        if (field.ClrType == typeof(double))
        {
            var values = new double?[group.RowCount];
            await group.ReadAsync(field, values.AsMemory());
            return values;
        }

        if (field.ClrType == typeof(int))
        {
            var counts = new int[group.RowCount];
            await group.ReadAsync(field, counts.AsMemory());
            return counts;
        }

        if (field.ClrType == typeof(DateTime))
        {
            var times = new DateTime[group.RowCount];
            await group.ReadAsync(field, times.AsMemory());
            return Stamps(times);
        }

        var texts = new string?[group.RowCount];
        await group.ReadAsync(field, texts.AsMemory());
        return texts;
    }

    private string[] Stamps(DateTime[] times)
    {
        var offset = TimeSpan.FromMinutes(int.Parse(_reader.CustomMetadata[ParquetTable.OffsetKey]));
        var stamps = new string[times.Length];
        for (var i = 0; i < times.Length; i++)
        {
            stamps[i] = i > 0 && times[i] == times[i - 1] ? stamps[i - 1] : StepHorizon.Stamp(times[i].Ticks, offset);
        }

        return stamps;
    }
}
