using System.Globalization;
using System.Reflection;
using IesActors.Input.Files;
using Parquet;
using Parquet.Meta;
using Parquet.Schema;

namespace IesActors.Input.Sheets;

/// <summary>Reads the flat columns of a Parquet file. Its rows count from 1.</summary>
internal static class ParquetSheet
{
    public static Sheet Read(CaseFile file, Func<string, bool> isWanted)
    {
        try
        {
            return new Sheet(file.Name, "Parquet", ReadRows(file, isWanted).GetAwaiter().GetResult());
        }
        catch (Exception error) when (error is not InputException)
        {
            // The library reports damage by many kinds of exception.
            throw new InputException(
                new Location(file.Name),
                error is OutOfMemoryException
                    ? "This Parquet file is damaged, or too large for the memory. Write it again, with only the rows that the case uses."
                    : "This Parquet file is damaged or encrypted. Fetch or write it again."
            );
        }
    }

    private static async Task<List<Row>> ReadRows(CaseFile file, Func<string, bool> isWanted)
    {
        await using var reader = await ParquetOpener.Open(new MemoryStream(file.Bytes)).ConfigureAwait(false);
        var flat = reader
            .Schema.Fields.OfType<DataField>()
            .Where(field => !field.IsArray)
            .ToLookup(field => isWanted(field.Name));
        var wanted = flat[true].ToArray();
        Sheet.CheckSize(
            file.Name,
            (long)
                Math.Min(
                    1e18,
                    reader.Metadata!.RowGroups.Sum(group => (double)group.NumRows) * Math.Max(1, wanted.Length)
                )
        );
        var exact = Array.ConvertAll(wanted, field =>
            System.Type.GetTypeCode(field.ClrType) is >= TypeCode.SByte and <= TypeCode.Decimal
            && TicksOfTime(field.SchemaElement) is null
        );
        List<Row> rows =
        [
            new(0, [.. wanted.Concat(flat[false]).Select(field => Characters.Composed(field.Name).Trim())]),
        ];
        for (var index = 0; index < reader.RowGroupCount; index++)
        {
            using var group = reader.OpenRowGroupReader(index);
            var first = rows.Count;
            rows.AddRange(
                Enumerable
                    .Range(first, (int)group.RowCount)
                    .Select(line => new Row(line, new string[wanted.Length], exact))
            );
            foreach (var (column, field) in wanted.Index())
            {
                foreach (var (i, value) in (await Values(group, field).ConfigureAwait(false)).Index())
                {
                    rows[first + i].Cells[column] = Text(value, field.SchemaElement);
                }
            }
        }

        return rows;
    }

    private static async Task<IEnumerable<object?>> Values(ParquetRowGroupReader group, DataField field)
    {
        if (field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>))
        {
            var texts = new string?[group.RowCount];
            await group.ReadAsync(field, texts.AsMemory()).ConfigureAwait(false);
            return texts;
        }

        var read = typeof(ParquetSheet).GetMethod(nameof(ValuesOf), BindingFlags.NonPublic | BindingFlags.Static)!;
        return field.ClrType.IsValueType && !field.ClrType.IsGenericType
            ? await (
                (Task<IEnumerable<object?>>)read.MakeGenericMethod(field.ClrType).Invoke(null, [group, field])!
            ).ConfigureAwait(false)
            : Enumerable.Repeat("(binary)", (int)group.RowCount);
    }

    private static async Task<IEnumerable<object?>> ValuesOf<T>(ParquetRowGroupReader group, DataField field)
        where T : struct
    {
        var (optional, plain) = (
            new T?[field.IsNullable ? group.RowCount : 0],
            new T[field.IsNullable ? 0 : group.RowCount]
        );
        await (
            field.IsNullable
                ? group.ReadAsync(field, optional.AsMemory()).AsTask()
                : group.ReadAsync(field, plain.AsMemory()).AsTask()
        ).ConfigureAwait(false);
        return field.IsNullable ? optional.Cast<object?>() : plain.Cast<object?>();
    }

    private static string Text(object? value, SchemaElement? schema) =>
        value switch
        {
            DateTime time => time.ToString("yyyy-MM-dd HH:mm:ss.FFF", CultureInfo.InvariantCulture)
                + (IsUtc(schema) ? "Z" : ""),
            DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),
            int or long when TicksOfTime(schema) is { } ticks => Text(
                new TimeOnly((long)(Convert.ToInt64(value, CultureInfo.InvariantCulture) * ticks)),
                null
            ),
            TimeOnly time => time.ToString("HH:mm:ss", CultureInfo.InvariantCulture),
            bool flag => flag ? "true" : "false",
            string text => Characters.Composed(text).Trim(),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)?.Trim() ?? "",
        };

    // A time of day is stored as a count from midnight.
    private static double? TicksOfTime(SchemaElement? schema) =>
        schema?.LogicalType?.TIME?.Unit?.MILLIS is not null || schema?.ConvertedType == ConvertedType.TIME_MILLIS
            ? 10_000
        : schema?.LogicalType?.TIME?.Unit?.MICROS is not null || schema?.ConvertedType == ConvertedType.TIME_MICROS ? 10
        : schema?.LogicalType?.TIME is not null ? 0.01
        : null;

    // By the format, a stamp that has only the older kind of annotation is in UTC.
    private static bool IsUtc(SchemaElement? schema) =>
        schema?.LogicalType?.TIMESTAMP?.IsAdjustedToUTC
        ?? schema?.ConvertedType is ConvertedType.TIMESTAMP_MILLIS or ConvertedType.TIMESTAMP_MICROS;
}
