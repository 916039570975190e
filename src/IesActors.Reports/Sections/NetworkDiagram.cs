namespace IesActors.Reports.Sections;

/// <summary>Both networks and the assets that join them.</summary>
internal sealed class NetworkDiagram(RunFiles files)
{
    private const int MostLinks = 300;

    private static readonly string[] GasTables = ["pipes", "compressors", "regulators", "valves"];

    private readonly (string Name, Periods Rows)[] _gas =
    [
        .. GasTables.Select(table => (table, new Periods(files, table, "loading_percent"))),
    ];
    private readonly OrderedDictionary<DiagramNode, int> _nodes = [];

    public Periods Lines { get; } = new(files, "branches", "loading_percent");

    public IEnumerable<(string Table, int Row, string Name, double Loading)> Loadings() =>
        _gas.Prepend((Name: "branches", Rows: Lines))
            .SelectMany(table =>
                table
                    .Rows.Peaks("loading_percent")
                    .Select((peak, row) => (table.Name, row, table.Rows.Names[row], peak))
            );

    public Chart[] Charts()
    {
        var all = Loadings().ToList();
        var ends = all.Select(link => link.Table)
            .Distinct()
            .ToDictionary(table => table, table => files.Rows(table, most: all.Count(link => link.Table == table)));
        var links = all.OrderByDescending(link => link.Loading)
            .Take(MostLinks)
            .Select(link =>
            {
                var (row, place) = (ends[link.Table][link.Row], link.Table == "branches" ? "bus" : "node");
                return new DiagramLink(
                    Node(row["from"], place),
                    Node(row["to"], place),
                    link.Name,
                    link.Table == "branches" ? "line" : link.Table[..^1],
                    link.Loading
                );
            })
            .ToList();

        // An asset is drawn if it has two sides, or is the far end of one that has. Those that join the same places are drawn as one.
        var assets = files.Rows("assets");
        var fed = assets.Select(asset => asset["feeds"]).ToHashSet();
        (string Column, string Kind)[] sides = [("bus", "bus"), ("node", "node"), ("feeds", "asset")];
        var joining = assets.Where(asset =>
            asset["type"] is not ("hydro" or "reservoir")
            && (sides.Count(side => asset[side.Column].Length > 0) > 1 || fed.Contains(asset["asset"]))
        );
        foreach (
            var alike in joining
                .GroupBy(asset =>
                    (
                        asset["type"],
                        asset["bus"],
                        asset["node"],
                        asset["feeds"],
                        fed.Contains(asset["asset"]) ? asset["asset"] : ""
                    )
                )
                .Take(MostLinks)
        )
        {
            var asset = alike.First();
            var name = asset["asset"] + (alike.Count() > 1 ? $" +{alike.Count() - 1}" : "");
            links.AddRange(
                sides
                    .Where(side => asset[side.Column].Length > 0)
                    .Select(side => new DiagramLink(
                        Node(name, "asset"),
                        Node(asset[side.Column], side.Kind),
                        name,
                        asset["type"],
                        double.NaN
                    ))
            );
        }

        return links.Count == 0
            ? []
            :
            [
                new("Networks", ChartKind.Network, "", "highest loading, %", [])
                {
                    Nodes = [.. _nodes.Keys],
                    Links = [.. links],
                    Note =
                        (
                            all.Count > MostLinks
                                ? $"The {MostLinks} most loaded of {all.Count:N0} lines and pipes. "
                                : ""
                        ) + "Gas links are dashed. Grey links have no limit.",
                },
            ];
    }

    private int Node(string name, string kind) =>
        _nodes.TryAdd(new(name, kind), _nodes.Count, out var index) ? index : _nodes.GetAt(index).Value;
}
