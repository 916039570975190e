namespace IesActors.Input.GasFiles;

/// <summary>Chooses what a network file leaves open: the set points of its regulators, and where to hold a pressure.</summary>
internal sealed class OpenSettings
{
    private readonly Dictionary<string, double> _highest = [];
    private readonly List<(string From, string To, bool IsControlled)> _links = [];
    private readonly List<(string Node, double Rate)> _supplies = [];

    public void AddNode(string name, double highestPressure) => _highest[name] = highestPressure;

    public void AddLink(string from, string to, bool isControlled) => _links.Add((from, to, isControlled));

    public void AddSupply(string node, double rate) => _supplies.Add((node, rate));

    public double Highest(string node) => _highest.GetValueOrDefault(node, double.PositiveInfinity);

    /// <summary>Gives, for a regulator's two ends, the highest pressure that every node behind it allows.</summary>
    public Func<string, string, double> AllowedBehind()
    {
        var sectionOf = Parts(acrossControls: false);
        var allowed = _highest
            .GroupBy(node => sectionOf[node.Key], node => node.Value)
            .ToDictionary(section => section.Key, section => section.Min());

        // Where pipes lead back to its inlet, only its outlet counts as behind it.
        return (from, to) =>
            sectionOf.TryGetValue(to, out var section) && section != sectionOf.GetValueOrDefault(from)
                ? allowed[section]
                : Highest(to);
    }

    /// <summary>In each connected network, the supply that may feed in at the highest pressure, and of those the largest.</summary>
    public List<string> SlackNodes()
    {
        var networkOf = Parts(acrossControls: true);
        return
        [
            .. _supplies
                .Where(supply => supply.Rate > 0 && Highest(supply.Node) is > 0 and < 1e4)
                .GroupBy(supply => networkOf[supply.Node])
                .Select(network => network.MaxBy(supply => (Highest(supply.Node), supply.Rate)).Node),
        ];
    }

    // Each node is labelled with the first node of its part.
    private Dictionary<string, string> Parts(bool acrossControls)
    {
        var neighbours = _links
            .Where(link => acrossControls || !link.IsControlled)
            .SelectMany(link => new[] { (Node: link.From, Other: link.To), (Node: link.To, Other: link.From) })
            .ToLookup(end => end.Node, end => end.Other);
        var partOf = new Dictionary<string, string>();
        foreach (var first in _highest.Keys)
        {
            var reached = new Stack<string>([first]);
            while (reached.TryPop(out var node))
            {
                if (_highest.ContainsKey(node) && partOf.TryAdd(node, first))
                {
                    foreach (var next in neighbours[node])
                    {
                        reached.Push(next);
                    }
                }
            }
        }

        return partOf;
    }
}
