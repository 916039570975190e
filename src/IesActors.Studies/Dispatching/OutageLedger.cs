using System.Numerics;
using IesActors.Networks.Power;

namespace IesActors.Studies.Dispatching;

/// <summary>Works out from each step's exact flow what every line would carry after the worst outage, whatever the schedule says.</summary>
internal sealed class OutageLedger(Case system)
{
    public static readonly string[] Columns = ["outage_loading_percent", "worst_outage", "outage_value_per_mwh"];

    private readonly int[] _lost = new int[system.Power.Capacity.Length];
    private readonly SortedSet<int> _bridges = [];
    private bool _hasOutages;

    /// <summary>By branch, in MVA. It is zero for one that is open, or if no other can be lost.</summary>
    public double[] Loads { get; } = new double[system.Power.Capacity.Length];

    public void Add(PowerFlow flow)
    {
        var factors = OutageFactors.Of(flow.Network);
        _bridges.UnionWith(factors.Bridges);
        _hasOutages |= factors.Outages.Length > 0;
        var flows = new Complex[Loads.Length];
        for (var branch = 0; branch < flows.Length; branch++)
        {
            var (from, to) = flow.Flow(branch);
            flows[branch] = (from - to) / 2;
        }

        foreach (var (i, branch) in flow.Network.Branches.Index())
        {
            var worst = flow.Network.IsLive(branch) ? factors.Worst(i, flows) : null;
            Loads[i] = worst?.Flow.Magnitude ?? 0;
            _lost[i] = worst?.Lost ?? -1;
        }
    }

    /// <summary>The values of a branch's <see cref="Columns"/>.</summary>
    public void Write(int branch, int step, double value, Span<double> frame)
    {
        var rating = system.Power.EmergencyCapacity[branch][step];
        var isKnown = _lost[branch] >= 0;
        frame[0] = isKnown && double.IsFinite(rating) ? 100 * Loads[branch] / rating : double.NaN;
        frame[1] = isKnown ? system.Power.BranchNumbers[_lost[branch]] : double.NaN;
        frame[2] = value;
    }

    public void Report(Summary summary)
    {
        var names = _bridges
            .OrderBy(branch => system.Power.BranchNumbers[branch])
            .Select(branch => system.Power.Network.Branches[branch].Name)
            .ToList();
        summary["security.lines_left_out"] = names.Count;
        summary.Texts["security.left_out"] = string.Join(", ", names);
        if (names.Count > 0)
        {
            summary.Warnings.Add(
                $"N-1 leaves out the lines whose loss splits the network: {Listing.Few(names)}. The summary's security.left_out names them all."
            );
        }

        if (!_hasOutages || !system.Power.EmergencyCapacity.Any(rating => double.IsFinite(rating.Min)))
        {
            summary.Warnings.Add(
                "N-1 has nothing to keep: it needs lines that form a loop, and that have a 'capacity'."
            );
        }
        else if (system.Power.Settings.Model == Model.Grids.FlowModel.Ac)
        {
            summary.Warnings.Add(
                "The flows after an outage are estimated by the DC model's factors, and its voltages are not checked. 'ies flow --n-1' gives both exactly."
            );
        }
    }
}
