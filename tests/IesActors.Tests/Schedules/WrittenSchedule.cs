using System.Globalization;
using Microsoft.VisualBasic.FileIO;

namespace IesActors.Tests.Schedules;

/// <summary>A run's tables, by column and hour. A test may change the values, to see whether a checker notices.</summary>
internal sealed class WrittenSchedule(Func<string, string, string, double[]> read)
{
    private readonly Dictionary<(string, string, string), double[]> _columns = [];

    public required double TotalCost { get; set; }

    public DateTime Start { get; init; }

    /// <summary>The rows of reserve_holders.csv.</summary>
    public (string Asset, string Reserve)[] Holders { get; init; } = [];

    /// <summary>A holder's label is its asset and its reserve, with a slash between.</summary>
    public double[] this[string table, string label, string column] =>
        _columns.TryGetValue((table, label, column), out var values)
            ? values
            : _columns[(table, label, column)] = read(table, label, column);

    public static WrittenSchedule In(string folder)
    {
        var tables = new Dictionary<string, ILookup<string, Dictionary<string, string>>>();
        ILookup<string, Dictionary<string, string>> Table(string name)
        {
            var path = Path.Combine(folder, $"{name}.csv");
            return tables[name] = tables.GetValueOrDefault(name)
                ?? (File.Exists(path) ? Rows(path) : []).ToLookup(Label);
        }

        return new((table, label, column) => [.. Table(table)[label].Select(row => row.Number(column))])
        {
            TotalCost = ResultFiles.Figure(folder, "total_cost"),
            Start = DateTimeOffset
                .Parse(Table("balance")[""].First()["time"], CultureInfo.InvariantCulture)
                .UtcDateTime,
            Holders = [.. Table("reserve_holders").Select(rows => (rows.First()["asset"], rows.First()["reserve"]))],
        };
    }

    /// <summary>Any CSV file, by a parser that the product does not use.</summary>
    public static List<Dictionary<string, string>> Rows(string path)
    {
        using var parser = new TextFieldParser(path) { Delimiters = [","] };
        var header = parser.ReadFields();
        var rows = new List<Dictionary<string, string>>();
        while (parser.ReadFields() is { } cells)
        {
            rows.Add(header.Zip(cells).ToDictionary());
        }

        return rows;
    }

    /// <summary>What an asset holds of these reserves together, hour by hour.</summary>
    public double[] Held(string asset, int hours, Func<string, bool> counts)
    {
        var held = Holders
            .Where(holder => holder.Asset == asset && counts(holder.Reserve))
            .Select(holder => this["reserve_holders", $"{asset}/{holder.Reserve}", "held_mw"])
            .ToList();
        return [.. Enumerable.Range(0, hours).Select(t => held.Sum(values => values[t]))];
    }

    private static string Label(Dictionary<string, string> row) =>
        string.Join(
            '/',
            ((string[])["asset", "reserve", "branch", "link"]).Where(row.ContainsKey).Select(key => row[key])
        );
}
