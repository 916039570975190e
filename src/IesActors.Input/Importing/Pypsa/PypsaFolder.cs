using System.Globalization;
using IesActors.Input.Files;
using IesActors.Input.Sheets;

namespace IesActors.Input.Importing.Pypsa;

/// <summary>Reads the CSV files that PyPSA exports, in the old layout or the new.</summary>
internal static class PypsaFolder
{
    public static bool Recognises(string path) =>
        File.Exists(Path.Combine(path, "buses.csv")) && !File.Exists(Path.Combine(path, "summary.json"));

    public static PypsaNetwork Read(string path)
    {
        var network = new PypsaNetwork(path);
        foreach (var list in PypsaNetwork.Lists.Append("network"))
        {
            if (Path.Combine(path, $"{list}.csv") is var file && File.Exists(file))
            {
                network.Tables[list] = ReadTable(list, file);
            }
        }

        network.Name = network["network"].FirstOrDefault()?.Name;
        if (
            network["snapshots"] is [var first, ..]
            && DateTime.TryParseExact(
                first.Text("snapshot", first.Name),
                ["yyyy-MM-dd HH:mm:ss", "yyyy-MM-dd"],
                CultureInfo.InvariantCulture,
                DateTimeStyles.None,
                out var start
            )
        )
        {
            network.Start = start;
        }

        foreach (
            var file in Directory
                .GetFiles(path, "*.csv", new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive })
                .Order(StringComparer.Ordinal)
        )
        {
            ReadOther(network, file);
        }

        return network;
    }

    private static void ReadOther(PypsaNetwork network, string file)
    {
        var name = Path.GetFileName(file);
        var parts = Path.GetFileNameWithoutExtension(file).Split('-', 2);
        if (name.Contains("piecewise", StringComparison.Ordinal) || name.Split('-', '_', '.').Contains("pw"))
        {
            throw new InputException(
                new Location(file),
                "Piecewise curves are not modelled. Export the network without them."
            );
        }

        if (!PypsaNetwork.Lists.Contains(parts[0], StringComparer.OrdinalIgnoreCase))
        {
            network.Unread.AddRange(name == "network.csv" ? [] : [name]);
        }
        else if (name.Any(char.IsUpper))
        {
            throw new InputException(new Location(file), "PyPSA's files are named in small letters. Rename it.");
        }
        else if (parts is [var list, var attribute] && !PypsaAttributes.IsWithoutEffect(list, attribute))
        {
            network.Tables.TryAdd(list, new(list, new Location(file)));
            network.Tables[list].Series[attribute] = ReadSeries(file, network);
        }
    }

    // The header, and then rows of its length. A row of another length has its cells under the wrong names.
    private static List<Row> RowsOf(string file)
    {
        var content = DiskFiles.Read(file, new Location(file));

        // Cells of geometry hold semicolons, so the header alone tells the separator.
        var firstLine = content.Bytes.TakeWhile(letter => letter != '\n').ToArray();
        var hasCommas = firstLine.Contains((byte)',');
        var rows = CsvSheet
            .Read(content, new(Separator: hasCommas ? ',' : null))
            .Rows.FindAll(row => !row.IsBlank && !row[0].StartsWith("sep=", StringComparison.Ordinal));
        if (rows.Count == 0)
        {
            throw new InputException(new Location(file), "This is empty. It needs a header row.");
        }

        var header = rows[0];
        var width = Array.FindLastIndex(header.Cells, cell => cell.Length > 0) + 1;
        if (
            header
                .Cells[1..width]
                .CountBy(name => name)
                .FirstOrDefault(name => name.Value > 1 || name.Key.Length == 0)
                .Key is
            { } twice
        )
        {
            throw new InputException(
                new Location(file, header.Line),
                $"The column name {Spelling.Quote(twice)} is blank or given twice. Rename or remove it."
            );
        }

        foreach (
            var row in rows.Where(row => row.Cells.Length < width || row.Cells.Skip(width).Any(cell => cell.Length > 0))
        )
        {
            throw new InputException(
                new Location(file, row.Line),
                $"This row has {row.Cells.Length} cells, and the header in line {header.Line} has {width}. Make them agree."
            );
        }

        rows[0] = header with { Cells = header.Cells[..width] };
        return rows;
    }

    private static ComponentTable ReadTable(string list, string file)
    {
        var rows = RowsOf(file);
        var table = new ComponentTable(list, new(file, rows[0].Line));
        if (
            rows[0].Cells.Skip(1).Contains("name")
            || (
                list == "snapshots" && rows[0][0] is "period" or "objective" or "stores" or "generators" or "weightings"
            )
        )
        {
            throw new InputException(
                table.Where,
                "The first column must hold the names. Scenarios and investment periods are not modelled."
            );
        }

        if (rows.Count > Limits.Entries)
        {
            throw new InputException(table.Where, Limits.TooManyEntries);
        }

        foreach (var (column, name) in rows[0].Cells.Index().Skip(1))
        {
            table.Columns[name] = [.. rows.Skip(1).Select(row => row[column])];
        }

        rows[1..].ForEach(row => table.Add(row[0], new(file, row.Line)));
        return table;
    }

    private static AttributeSeries ReadSeries(string file, PypsaNetwork network)
    {
        var rows = RowsOf(file);
        var where = new Location(file, rows[0].Line);
        var snapshots = network["snapshots"];
        if (rows.Count - 1 != network.Snapshots)
        {
            throw new InputException(
                where,
                $"This has {rows.Count - 1} rows, and snapshots.csv gives {network.Snapshots}. Give one row for each snapshot."
            );
        }

        // The new layout numbers the rows, and the old one gives their times.
        foreach (var (snapshot, row) in snapshots.Zip(rows.Skip(1)))
        {
            if (row[0] != snapshot.Name && row[0] != snapshot.Text("snapshot", snapshot.Name))
            {
                throw new InputException(
                    new Location(file, row.Line),
                    $"This row is for {Spelling.Quote(row[0])}, where snapshots.csv has {Spelling.Quote(snapshot.Name)}. Give the same snapshots in the same order."
                );
            }
        }

        double Value(Row row, int column) =>
            Component.Parse(row[column])
            ?? throw new InputException(
                new Location(file, row.Line),
                $"{Spelling.Quote(rows[0][column])}: {Component.NoNumber(row[column])}"
            );

        return new(
            where,
            rows[0]
                .Cells.Index()
                .Skip(1)
                .ToDictionary(name => name.Item, name => rows.Skip(1).Select(row => Value(row, name.Index)).ToArray())
        );
    }
}
