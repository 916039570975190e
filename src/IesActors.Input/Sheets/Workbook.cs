using System.Globalization;
using System.IO.Compression;
using ExcelDataReader;
using IesActors.Input.Files;

namespace IesActors.Input.Sheets;

/// <summary>Reads the values that an Excel workbook holds. No formula is run.</summary>
internal static class Workbook
{
    private static readonly DateTime DayZero = new(1899, 12, 31, 0, 0, 0, DateTimeKind.Unspecified);

    public static List<Sheet> Read(CaseFile file)
    {
        try
        {
            CheckUnpackedSize(file);

            // Asking for this first registers the code pages, which the library's options need.
            var western = TextDecoder.Western;
            using var reader = ExcelReaderFactory.CreateReader(
                new MemoryStream(file.Bytes),
                new() { FallbackEncoding = western }
            );
            var (sheets, cells) = (new List<Sheet>(), 0L);
            do
            {
                var (name, rows) = ($"{file.Name}[{reader.Name}]", new List<Row>());
                Sheet.CheckSize(name, cells += (long)reader.RowCount * reader.FieldCount);
                while (reader.Read())
                {
                    rows.Add(ReadRow(reader, rows.Count + 1));
                }

                sheets.Add(
                    new Sheet(name, $"sheet {Spelling.Quote(reader.Name)} of an Excel workbook", rows)
                    {
                        Tab = Characters.Composed(reader.Name),
                    }
                );
            } while (reader.NextResult());
            return sheets;
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // The library reports damage by many kinds of exception.
            throw new InputException(
                new Location(file.Name),
                "This is not an Excel workbook that can be read. Unpack it if it is an archive, remove any password, or save it again as .xlsx."
            );
        }
    }

    private static void CheckUnpackedSize(CaseFile file)
    {
        using var archive = file.Bytes[0] == 'P' ? new ZipArchive(new MemoryStream(file.Bytes)) : null;
        if (archive?.Entries.Sum(entry => (double)entry.Length) > Limits.UnpackedBytes)
        {
            throw new InputException(
                new Location(file.Name),
                $"This unpacks to more than {Limits.UnpackedBytes >> 20} MB. Keep only the sheets that the case uses."
            );
        }
    }

    private static Row ReadRow(IExcelDataReader reader, int line)
    {
        var (cells, exact) = (new string[reader.FieldCount], new bool[reader.FieldCount]);
        for (var i = 0; i < cells.Length; i++)
        {
            var value = reader.GetValue(i);
            exact[i] = value is double or int;
            cells[i] = value switch
            {
                double share when IsPercentage(reader.GetNumberFormatString(i)) => $"{100 * share:G15}%",
                DateTime time when time <= DayZero.AddDays(1) => Clock(
                    time < DayZero ? time.TimeOfDay : time - DayZero
                ),
                DateTime time => WholeSeconds(time)
                    .ToString(
                        WholeSeconds(time).TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss",
                        CultureInfo.InvariantCulture
                    ),
                TimeSpan time => Clock(time),
                bool flag => flag ? "true" : "false",
                string text => Characters.Composed(text).Trim(),
                _ => Convert.ToString(value, CultureInfo.InvariantCulture)?.Trim() ?? "",
            };
        }

        return new Row(line, cells, exact);
    }

    // A quoted or escaped percent sign is only shown, and scales nothing.
    private static bool IsPercentage(string? format) =>
        format is not null
        && format.Contains('%')
        && format
            .Replace("\\%", "", StringComparison.Ordinal)
            .Split('"')
            .Where((_, i) => i % 2 == 0)
            .Any(part => part.Contains('%'));

    // Excel counts in fractions of a day, so a column of hours drifts by milliseconds.
    private static DateTime WholeSeconds(DateTime time) =>
        time.Date.AddSeconds(Math.Round(time.TimeOfDay.TotalSeconds));

    private static string Clock(TimeSpan time) =>
        (long)Math.Round(time.TotalSeconds) is var seconds && seconds % 60 == 0
            ? $"{seconds / 3600:00}:{seconds / 60 % 60:00}"
            : $"{seconds / 3600:00}:{seconds / 60 % 60:00}:{seconds % 60:00}";
}
