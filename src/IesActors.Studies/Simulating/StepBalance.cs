using IesActors.Model.Assets.PipelineNodes;
using IesActors.Model.Stepping;

namespace IesActors.Studies.Simulating;

/// <summary>What the networks of a step lost, lacked and burnt, in MW and m³/h, and what the shortages cost, in $/h.</summary>
internal struct StepBalance
{
    /// <summary>Less than this is rounding, not a shortage.</summary>
    public const double Negligible = 1e-6;

    public double Losses;
    public double Shunts;
    public double Unserved;
    public double Dumped;
    public double Fuel;
    public double Vented;
    public double GasShortage;
    public double GasBalancing;
    public double PowerShortageCost;
    public double GasShortageCost;
    public double ReserveShortfallCost;
    public double LinkCost;
    public double CarrierShortageCost;
    public double VentCost;

    public static StepBalance Of(MarketClearing clearing, double shunts, double[] linkFlows)
    {
        // The markets count what shunts draw among their losses.
        var balance = new StepBalance { Losses = -shunts, Shunts = shunts };
        foreach (var market in clearing.PowerMarkets)
        {
            balance.Losses += market.Losses;
            balance.Unserved += market.Unserved;
            balance.Dumped += market.Dumped;
            balance.PowerShortageCost += CostOfShedding(clearing, market.Unserved, market.Demand);
        }

        for (var i = 0; i < linkFlows.Length; i++)
        {
            balance.LinkCost += linkFlows[i] * clearing.Case.Power.Settings.Links[i].Cost[clearing.Step];
        }

        foreach (var market in clearing.GasMarkets)
        {
            balance.Fuel += market.Fuel;
        }

        // The nodes' actors come last.
        foreach (ref var dispatch in clearing.Dispatch.AsSpan(^clearing.Case.Gas.Nodes.Count))
        {
            ref var node = ref dispatch.Detail<PipelineNodeDispatch>();
            balance.Vented += node.Vented;
            balance.GasShortage += node.Shortage;
            balance.GasBalancing += node.Balancing;
        }

        if (balance.GasShortage > Negligible)
        {
            balance.GasShortageCost =
                balance.GasShortage * (clearing.Case.Gas.Settings.ShortageCost?[clearing.Step] ?? 0);
        }

        return balance;
    }

    public void Add(in StepBalance other)
    {
        Losses += other.Losses;
        Shunts += other.Shunts;
        Unserved += other.Unserved;
        Dumped += other.Dumped;
        Fuel += other.Fuel;
        Vented += other.Vented;
        GasShortage += other.GasShortage;
        GasBalancing += other.GasBalancing;
        PowerShortageCost += other.PowerShortageCost;
        GasShortageCost += other.GasShortageCost;
        ReserveShortfallCost += other.ReserveShortfallCost;
        LinkCost += other.LinkCost;
        CarrierShortageCost += other.CarrierShortageCost;
        VentCost += other.VentCost;
    }

    // The cheapest tiers are shed first, as in a plan. Without a price for the rest, that costs as much as the dearest tier.
    private static double CostOfShedding(MarketClearing clearing, double unserved, double demand)
    {
        if (unserved <= Negligible)
        {
            return 0;
        }

        var settings = clearing.Case.Power.Settings;
        var cost = 0.0;
        var price = 0.0;
        if (settings.ShortageTiers.Length > 0)
        {
            foreach (var (share, tierCost) in TiersByCost(clearing))
            {
                var shed = Math.Min(unserved, share * demand);
                price = tierCost;
                cost += shed * price;
                unserved -= shed;
            }
        }

        return cost + (unserved * (settings.ShortageCost?[clearing.Step] ?? price));
    }

    private static IEnumerable<(double Share, double Cost)> TiersByCost(MarketClearing clearing) =>
        clearing
            .Case.Power.Settings.ShortageTiers.Select(tier => (tier.Share, Cost: tier.Cost[clearing.Step]))
            .OrderBy(tier => tier.Cost);
}

/// <summary>Sums over the steps so far.</summary>
internal struct RunTotals
{
    public StepBalance Sum;
    public int StepsShortOfPower;
    public int StepsShortOfGas;

    public readonly double ShortageCost => Sum.PowerShortageCost + Sum.GasShortageCost;

    public void Add(in StepBalance balance)
    {
        Sum.Add(balance);
        StepsShortOfPower += balance.Unserved > StepBalance.Negligible ? 1 : 0;
        StepsShortOfGas += balance.GasShortage > StepBalance.Negligible ? 1 : 0;
    }
}
