using System.Numerics;
using IesActors.Model.Stepping;

namespace IesActors.Studies.Simulating;

/// <summary>The one-way links of the electric network in a simulation.</summary>
internal static class PowerLinks
{
    // In $/MWh. A link carries nothing for nothing.
    private const double Reluctance = 1e-4;

    /// <summary>Adds the links' flows to the buses' injections. Returns what they cost, in $/h.</summary>
    public static double Inject(Case system, int step, double[] flows, Complex[] injection)
    {
        var cost = 0.0;
        for (var i = 0; i < flows.Length; i++)
        {
            var link = system.Power.Settings.Links[i];
            injection[system.Power.IndexOf(link.From)] -= flows[i];
            injection[system.Power.IndexOf(link.To)] += flows[i];
            cost += flows[i] * link.Cost[step];
        }

        return cost;
    }

    /// <summary>
    /// Under the rules, links carry what makes the islands' merit orders cheapest together, just before these clear.
    /// As within an island, only a surplus is exported.
    /// </summary>
    public static void Trade(MarketClearing clearing, double[] flows)
    {
        var power = clearing.Case.Power;
        var unit = clearing.Case.PlanScales.Power;
        var program = new LinearProgram();
        var dearest = 1000.0;
        foreach (var market in clearing.PowerMarkets)
        {
            var row = program.AddRow(market.Losses - market.Net, market.Losses - market.Net);
            program.Put(row, program.AddColumn(0, double.PositiveInfinity, 0, unit), -1);
            for (var i = 0; i < market.Supplies.Count; i++)
            {
                var bid = market.Supplies[i];
                var price = Math.Max(0, double.IsFinite(bid.Price) ? bid.Price : bid.Owner.CostOf(bid));
                program.Put(row, program.AddColumn(0, bid.Size, price, unit), 1);
                dearest = Math.Max(dearest, price);
            }
        }

        // An island sheds only its own load.
        foreach (var (row, market) in clearing.PowerMarkets.Index())
        {
            program.Put(row, program.AddColumn(0, Math.Max(0, market.Losses - market.Net), 100 * dearest, unit), 1);
        }

        var first = program.Columns.Length;
        var ends = power
            .Settings.Links.Select(link =>
                (
                    From: power.Network.IslandOf[power.IndexOf(link.From)],
                    To: power.Network.IslandOf[power.IndexOf(link.To)]
                )
            )
            .ToList();
        foreach (var (link, (from, to)) in power.Settings.Links.Zip(ends))
        {
            var flow = program.AddColumn(
                0,
                from == to ? 0 : link.Capacity[clearing.Step],
                link.Cost[clearing.Step] + Reluctance,
                unit
            );
            if (from != to)
            {
                program.Put(from, flow, -1);
                program.Put(to, flow, 1);
            }
        }

        using var solver = new Solver(program);
        solver.Solve();
        foreach (var (i, (from, to)) in ends.Index())
        {
            flows[i] = solver.Values[first + i];
            clearing.PowerMarkets[from].Net -= flows[i];
            clearing.PowerMarkets[to].Net += flows[i];
        }
    }
}
