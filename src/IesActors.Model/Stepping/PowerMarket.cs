namespace IesActors.Model.Stepping;

/// <summary>The balance of one electric island in one step, in MW.</summary>
internal sealed class PowerMarket
{
    /// <summary>Injections less withdrawals so far, before losses.</summary>
    public double Net { get; set; }

    /// <summary>Network losses from the last power flow.</summary>
    public double Losses { get; set; }

    /// <summary>The losses that batteries and power-to-gas plants reckon with.</summary>
    public double ExpectedLosses { get; set; }

    /// <summary>Demand that can be shed.</summary>
    public double Demand { get; set; }

    /// <summary>Wind and sun that have been injected and can be curtailed.</summary>
    public double Renewable { get; set; }

    /// <summary>Wind and sun that the operator refuses, which only power-to-gas can use.</summary>
    public double Refused { get; set; }

    public double RefusedUsed { get; set; }

    /// <summary>Wind and sun beyond what can be exported, that power-to-gas saved from curtailment.</summary>
    public double OverflowUsed { get; set; }

    /// <summary>Net before any battery acts.</summary>
    public double Surplus { get; set; }

    /// <summary>The sum of the batteries' shares of the surplus.</summary>
    public double StorageShares { get; set; }

    /// <summary>The lowest price of a grid connection; NaN without one.</summary>
    public double Price { get; set; }

    public MeritOrder Supplies { get; } = new(1);

    public MeritOrder Outlets { get; } = new(-1);

    public double Unserved { get; private set; }

    public double Curtailed { get; private set; }

    /// <summary>Output that must run and that nothing can take.</summary>
    public double Dumped { get; private set; }

    public double Overflow =>
        Math.Clamp(Net - ExpectedLosses - Outlets.Total, 0, Math.Max(0, Renewable - OverflowUsed));

    /// <summary>What can still be drawn without shedding load.</summary>
    public double Headroom => Math.Max(0, Net - ExpectedLosses + Supplies.Total);

    /// <summary>The part of a demand that goes unserved: a shortage is shared in proportion.</summary>
    public double ShedOf(double demand) => demand > 0 && Unserved > 0 ? demand * Math.Min(1, Unserved / Demand) : 0;

    /// <summary>
    /// The mean price of what stores inject together, by what the cleared market would have cost without them.
    /// </summary>
    public double WorthOf(double injection, double shortageCost)
    {
        // Stores that cancel each other get the marginal price.
        var size = Math.Max(Math.Abs(injection), 1e-6);
        var left = size;
        if (injection >= 0)
        {
            left = Math.Max(0, left - Curtailed - Dumped);
            var exports = Outlets.MoneyInLast(ref left);
            var supplies = Supplies.MoneyInNext(ref left);
            return (exports + supplies + (left * shortageCost)) / size;
        }

        var shed = Math.Min(left, Unserved);
        left -= shed;
        var bought = Supplies.MoneyInLast(ref left);
        return ((shed * shortageCost) + bought + Outlets.MoneyInNext(ref left)) / size;
    }

    public void Reset()
    {
        Net = Demand = Renewable = Refused = RefusedUsed = OverflowUsed = StorageShares = 0;
        Price = double.NaN;
        Supplies.Clear();
        Outlets.Clear();
    }

    /// <summary>Covers a deficit by merit order, and exports, curtails and at last dumps a surplus.</summary>
    public void Clear()
    {
        var deficit = Losses - Net;
        var excess = deficit < 0 ? Outlets.Take(-deficit) : 0;
        Unserved = deficit > 0 ? Supplies.Take(deficit) : 0;
        Curtailed = Math.Min(excess, Renewable);
        Dumped = excess - Curtailed;
    }
}
