using IesActors.Model.Stepping;

namespace IesActors.Studies.Simulating;

/// <summary>What the networks of a step lost, lacked and burnt, in MW and m³/h. Sums of steps use it too.</summary>
internal record struct StepBalance(double Losses, double Unserved, double Dumped, double Fuel, double Vented, double GasShortage, double GasBalancing)
{
    /// <summary>Less than this is rounding, not a shortage.</summary>
    public const double Negligible = 1e-6;

    public static StepBalance Of(Board board)
    {
        var balance = default(StepBalance);
        foreach (var market in board.PowerMarkets)
        {
            (balance.Losses, balance.Unserved, balance.Dumped) = (balance.Losses + market.Losses, balance.Unserved + market.Unserved, balance.Dumped + market.Dumped);
        }

        foreach (var market in board.GasMarkets)
        {
            balance.Fuel += market.Fuel;
        }

        // The nodes' actors come last.
        foreach (ref var node in board.Dispatch.AsSpan(^board.Case.Gas.Nodes.Count))
        {
            (balance.Vented, balance.GasShortage, balance.GasBalancing) = (balance.Vented + node.Outflow, balance.GasShortage + node.Part, balance.GasBalancing + node.Inflow);
        }

        return balance;
    }

    public readonly StepBalance Plus(in StepBalance other) => new(
        Losses + other.Losses, Unserved + other.Unserved, Dumped + other.Dumped, Fuel + other.Fuel, Vented + other.Vented, GasShortage + other.GasShortage, GasBalancing + other.GasBalancing);
}
