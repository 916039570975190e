using IesActors.Model.Stepping;

namespace IesActors.Studies.Simulating;

/// <summary>What the networks of a step lost, lacked and burnt, in MW and m³/h.</summary>
internal record struct StepBalance(
    double Losses,
    double Unserved,
    double Dumped,
    double Fuel,
    double Vented,
    double GasShortage,
    double GasBalancing,
    double Shunts
)
{
    /// <summary>Less than this is rounding, not a shortage.</summary>
    public const double Negligible = 1e-6;

    public static StepBalance Of(Board board, double shunts)
    {
        // The markets count what shunts draw among their losses.
        var balance = new StepBalance { Losses = -shunts, Shunts = shunts };
        foreach (var market in board.PowerMarkets)
        {
            (balance.Losses, balance.Unserved, balance.Dumped) = (
                balance.Losses + market.Losses,
                balance.Unserved + market.Unserved,
                balance.Dumped + market.Dumped
            );
        }

        foreach (var market in board.GasMarkets)
        {
            balance.Fuel += market.Fuel;
        }

        // The nodes' actors come last.
        foreach (ref var node in board.Dispatch.AsSpan(^board.Case.Gas.Nodes.Count))
        {
            (balance.Vented, balance.GasShortage, balance.GasBalancing) = (
                balance.Vented + node.Outflow,
                balance.GasShortage + node.Part,
                balance.GasBalancing + node.Inflow
            );
        }

        return balance;
    }
}

/// <summary>Sums over the steps so far.</summary>
internal struct RunTotals
{
    public StepBalance Sum;
    public double ShortageCost;
    public int StepsShortOfPower;
    public int StepsShortOfGas;

    public void Add(Case system, int step, in StepBalance balance)
    {
        Sum = new(
            Sum.Losses + balance.Losses,
            Sum.Unserved + balance.Unserved,
            Sum.Dumped + balance.Dumped,
            Sum.Fuel + balance.Fuel,
            Sum.Vented + balance.Vented,
            Sum.GasShortage + balance.GasShortage,
            Sum.GasBalancing + balance.GasBalancing,
            Sum.Shunts + balance.Shunts
        );
        if (balance.Unserved > StepBalance.Negligible)
        {
            (StepsShortOfPower, ShortageCost) = (
                StepsShortOfPower + 1,
                ShortageCost + (balance.Unserved * (system.Power.Settings.ShortageCost?[step] ?? 0))
            );
        }

        if (balance.GasShortage > StepBalance.Negligible)
        {
            (StepsShortOfGas, ShortageCost) = (
                StepsShortOfGas + 1,
                ShortageCost + (balance.GasShortage * (system.Gas.Settings.ShortageCost?[step] ?? 0))
            );
        }
    }
}
