using IesActors.Model.Grids;

namespace IesActors.Model.Planning;

/// <summary>
/// The planning paper's Eq. 2, as a flow on each line and Kirchhoff's voltage law round each independent loop.
/// It gives the same flows as distribution factors, from a sparser matrix.
/// </summary>
internal static class DcNetworkTerms
{
    public static void Add(BlockBuilder block, double?[] demand)
    {
        var (power, program) = (block.Case.Power, block.Program);
        var (buses, branches) = (power.Network.Buses, power.Network.Branches);
        var first = program.Columns.Length;
        for (var i = 0; i < branches.Length; i++)
        {
            var limit = branches[i].InService ? power.Capacity[i][block.Period] : 0;
            program.Put(
                block.BusRow(branches[i].To),
                block.Power(block.BusRow(branches[i].From), -1, -limit, limit),
                1
            );
        }

        // Σ ±(flow / (base · susceptance) + shift) = 0
        foreach (var loop in power.LoopsAt(block.Period))
        {
            var row = program.AddRow(0, 0);
            foreach (var (branch, sign) in loop)
            {
                program.Put(row, first + branch, sign / (power.Network.BaseMva * branches[branch].DcSusceptance));
                program.PutConstant(row, sign * branches[branch].Shift);
            }
        }

        foreach (var link in power.Settings.Links)
        {
            AddLink(block, link);
        }

        for (var bus = 0; bus < buses.Length; bus++)
        {
            program.PutConstant(block.BusRow(bus), -buses[bus].Shunt.Real);
            var shortage = demand[bus] is { } load ? AddShortage(block, bus, Math.Max(0, load)) : default;
            if (block.WantsReadings)
            {
                ReportBus(block, bus, demand[bus] ?? 0, shortage);
            }
        }

        for (var i = 0; block.WantsReadings && i < branches.Length; i++)
        {
            ReportBranch(block, i, first + i);
        }
    }

    private static void AddLink(BlockBuilder block, PowerLinkSettings link)
    {
        var capacity = link.Capacity[block.Period];
        var flow = block.Power(block.BusRow(link.From), -1, 0, capacity, link.Cost[block.Period]);
        block.Program.Put(block.BusRow(link.To), flow, 1);
        if (block.WantsReadings)
        {
            block.Report(
                "links",
                ["link", "from", "to"],
                [link.Name, link.From, link.To],
                ["flow_mw", "loading_percent"],
                solution =>
                    [
                        solution.Values[flow],
                        double.IsFinite(capacity) ? 100 * solution.Values[flow] / capacity : double.NaN,
                    ]
            );
        }
    }

    /// <summary>Returns a column for each tier, and one for the rest of the load if that has a price.</summary>
    private static Range AddShortage(BlockBuilder block, int bus, double load)
    {
        var (settings, first, rest) = (block.Case.Power.Settings, block.Program.Columns.Length, 1.0);
        foreach (var tier in settings.ShortageTiers)
        {
            block.Power(block.BusRow(bus), 1, 0, tier.Share * load, tier.Cost[block.Period], CostKind.PowerShortage);
            rest -= tier.Share;
        }

        if (settings.ShortageCost is { } cost)
        {
            block.Power(block.BusRow(bus), 1, 0, Math.Max(0, rest) * load, cost[block.Period], CostKind.PowerShortage);
        }

        return first..block.Program.Columns.Length;
    }

    private static void ReportBus(BlockBuilder block, int bus, double demand, Range shortage) =>
        block.Report(
            "buses",
            ["bus"],
            [block.Case.Power.Network.Buses[bus].Name],
            ["price_per_mwh", "demand_mw", "shortage_mw"],
            solution => [block.Price(solution, block.BusRow(bus)), demand, solution.Values[shortage].Sum()]
        );

    private static void ReportBranch(BlockBuilder block, int index, int flow)
    {
        var power = block.Case.Power;
        var (branch, capacity) = (power.Network.Branches[index], power.Capacity[index][block.Period]);
        block.Report(
            "branches",
            ["index", "branch", "from", "to"],
            [
                $"{power.BranchNumbers[index]}",
                branch.Name,
                power.Network.Buses[branch.From].Name,
                power.Network.Buses[branch.To].Name,
            ],
            ["p_from_mw", "loading_percent"],
            solution =>
                [
                    solution.Values[flow],
                    double.IsFinite(capacity) ? 100 * Math.Abs(solution.Values[flow]) / capacity : double.NaN,
                ]
        );
    }
}
