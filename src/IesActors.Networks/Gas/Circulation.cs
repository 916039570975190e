namespace IesActors.Networks.Gas;

/// <summary>Measures the gas that leaves a compressor and flows back to its inlet.</summary>
internal sealed class Circulation
{
    private readonly GasLink[] _links;
    private readonly int[][] _linksAt;
    private readonly double[] _untraced;
    private readonly int[] _reachedBy;
    private readonly int[] _queue;

    public Circulation(GasNetwork network)
    {
        _links = network.Links;
        var live = Enumerable.Range(0, _links.Length).Where(e => _links[e].InService).ToList();
        Candidates = [.. live.Where(e => _links[e].Compression is not null && LiesOnLoop(network, live, e))];
        var nodes = Candidates.Length > 0 ? network.Nodes.Length : 0;
        var leaving = live.ToLookup(e => _links[e].From);
        var arriving = live.ToLookup(e => _links[e].To);
        _linksAt = [.. Enumerable.Range(0, nodes).Select(node => leaving[node].Concat(arriving[node]).ToArray())];
        _untraced = new double[_links.Length];
        _reachedBy = new int[nodes];
        _queue = new int[nodes];
    }

    /// <summary>The compressors that lie on a loop.</summary>
    public int[] Candidates { get; }

    /// <summary>Follows the flows from outlet to inlet, path by path, and adds up what each path can carry.</summary>
    public double Through(int compressor, double[] flow)
    {
        // A trial state can drive gas round backwards.
        var direction = flow[compressor] < 0 ? -1 : 1;
        var passing = Math.Abs(flow[compressor]);
        for (var e = 0; e < flow.Length; e++)
        {
            _untraced[e] = direction * flow[e];
        }

        _untraced[compressor] = 0;
        var link = _links[compressor];
        var total = 0.0;
        while (total < passing && FindPath(link.To, link.From))
        {
            var carried = double.PositiveInfinity;
            for (var node = link.From; node != link.To; node = Across(_reachedBy[node], node))
            {
                carried = Math.Min(carried, Math.Abs(_untraced[_reachedBy[node]]));
            }

            for (var node = link.From; node != link.To; node = Across(_reachedBy[node], node))
            {
                _untraced[_reachedBy[node]] -= Math.CopySign(carried, _untraced[_reachedBy[node]]);
            }

            total += carried;
        }

        return Math.Min(total, passing);
    }

    private static bool LiesOnLoop(GasNetwork network, List<int> live, int link)
    {
        var others = new DisjointSets(network.Nodes.Length);
        foreach (var other in live.Where(other => other != link))
        {
            others.Join(network.Links[other].From, network.Links[other].To);
        }

        return others.Find(network.Links[link].From) == others.Find(network.Links[link].To);
    }

    private int Across(int link, int node) => _links[link].From + _links[link].To - node;

    private bool FindPath(int start, int goal)
    {
        Array.Fill(_reachedBy, -1);
        _queue[0] = start;
        var queued = 1;
        for (var next = 0; next < queued && _reachedBy[goal] < 0; next++)
        {
            var node = _queue[next];
            foreach (var e in _linksAt[node])
            {
                var outflow = _links[e].From == node ? _untraced[e] : -_untraced[e];
                var other = Across(e, node);
                if (outflow > 0 && double.IsFinite(outflow) && other != start && _reachedBy[other] < 0)
                {
                    _reachedBy[other] = e;
                    _queue[queued++] = other;
                }
            }
        }

        return _reachedBy[goal] >= 0;
    }
}
