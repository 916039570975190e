using System.Text;

namespace IesActors.Optimization;

/// <summary>Writes free-format MPS with every digit; OR-Tools' own writer rounds. Rows and columns are scaled, and the objective is not.</summary>
internal static class Mps
{
    public static void Write(LinearProgram program, Stream stream)
    {
        using var text = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16) { NewLine = "\n" };
        var scaling = new Scaling(program);
        var rows = program
            .Rows.ToArray()
            .Select((row, i) => new Row(row.Lower / scaling.Rows[i], row.Upper / scaling.Rows[i]))
            .ToArray();
        var limited = rows.Index()
            .Where(row => double.IsFinite(row.Item.Lower) || double.IsFinite(row.Item.Upper))
            .ToDictionary();
        text.WriteLine("NAME ies\nROWS\n N cost");
        foreach (var (i, row) in limited)
        {
            text.WriteLine($" {(row.Lower == row.Upper ? 'E' : double.IsFinite(row.Lower) ? 'G' : 'L')} r{i}");
        }

        text.WriteLine("COLUMNS");
        var (columns, entries) = (
            program.Columns.ToArray(),
            program.Entries.ToArray().Where(entry => limited.ContainsKey(entry.Row)).ToLookup(entry => entry.Column)
        );
        foreach (var (i, column) in columns.Index())
        {
            text.Write(column.IsInteger ? " m 'MARKER' 'INTORG'\n" : "");
            text.WriteLine(
                $" c{i} cost {column.Cost * scaling.Columns[i]}{string.Concat(entries[i].Select(entry => $"\n c{i} r{entry.Row} {scaling.Of(entry)}"))}"
            );
            text.Write(column.IsInteger ? " m 'MARKER' 'INTEND'\n" : "");
        }

        text.WriteLine("RHS");
        foreach (var (i, row) in limited)
        {
            text.WriteLine($" rhs r{i} {(double.IsFinite(row.Lower) ? row.Lower : row.Upper)}");
        }

        text.WriteLine("RANGES");
        foreach (
            var (i, row) in limited.Where(row => row.Value.Upper - row.Value.Lower is > 0 and < double.PositiveInfinity)
        )
        {
            text.WriteLine($" range r{i} {row.Upper - row.Lower}");
        }

        text.WriteLine("BOUNDS");
        foreach (var (i, column) in columns.Index())
        {
            text.WriteLine(
                double.IsFinite(column.Lower)
                    ? $" LO bound c{i} {column.Lower / scaling.Columns[i]}"
                    : $" MI bound c{i}"
            );
            text.WriteLine(
                double.IsFinite(column.Upper)
                    ? $" UP bound c{i} {column.Upper / scaling.Columns[i]}"
                    : $" PL bound c{i}"
            );
        }

        text.WriteLine("ENDATA");
    }
}
