using IesActors.Model.Grids;

namespace IesActors.Model.Stepping;

/// <summary>The balance of one connected gas network in one step, in m³/h.</summary>
internal sealed class GasMarket(GasTrade trade)
{
    private double _roomForTanks;

    public GasTrade Trade { get; } = trade;

    /// <summary>Injections less withdrawals so far, before compressor fuel.</summary>
    public double Net { get; set; }

    /// <summary>Compressor fuel from the last gas flow.</summary>
    public double Fuel { get; set; }

    /// <summary>The price of the supply that meets what is declared, which gas plants bid with.</summary>
    public double Price { get; set; }

    /// <summary>Gas fed in by assets that have a gas price of their own.</summary>
    public double ForSale { get; set; }

    /// <summary>The share of <see cref="ForSale"/> that earns that price. The rest saves the case's own supplies.</summary>
    public double SoldShare { get; private set; }

    /// <summary>What tanks that sell nothing could feed in.</summary>
    public double TankOffer { get; set; }

    /// <summary>The most that those tanks may feed in together. They keep what only a held pressure would take.</summary>
    public double TankLimit { get; set; } = double.PositiveInfinity;

    public MeritOrder Supplies { get; } = new(1);

    public MeritOrder Outlets { get; } = new(-1);

    public void Reset()
    {
        Net = 0;
        ForSale = 0;
        TankOffer = 0;
        Supplies.Clear();
        Outlets.Clear();
    }

    public void Clear()
    {
        var deficit = Fuel - Net;
        _roomForTanks = Math.Max(0, deficit + Math.Min(TankOffer, TankLimit) + Outlets.Total);
        _ = deficit > 0 ? Supplies.Take(deficit) : Outlets.Take(-deficit);

        // A store that values gas also buys what is offered for less.
        for (var i = 0; i < Outlets.Count; i++)
        {
            ref var outlet = ref Outlets[i];
            Outlets.Take(ref outlet, outlet.Size - Supplies.Take(outlet.Size, outlet.Price));
        }

        SoldShare = ForSale > 0 ? Sold() / ForSale : 0;
    }

    /// <summary>Holds the tanks to what the last clearing had room for. Returns true if that changes their feed.</summary>
    public bool ReviseTankLimit()
    {
        var change = Math.Min(TankOffer, _roomForTanks) - Math.Min(TankOffer, TankLimit);
        if (!Trade.HoldsPressure || Math.Abs(change) <= 1e-9 * (1 + TankOffer))
        {
            return false;
        }

        TankLimit = _roomForTanks;
        return true;
    }

    /// <summary>
    /// The mean price of what stores inject together, by what the cleared market would have cost without them.
    /// </summary>
    public double WorthOf(double injection, double shortageCost)
    {
        var size = Math.Max(Math.Abs(injection), 1e-6);
        var left = size;
        if (injection < 0)
        {
            return Supplies.MoneyInLast(ref left) / size;
        }

        left = Math.Max(0, left - Math.Max(0, Net - Fuel));
        var supplies = Supplies.MoneyInNext(ref left);
        return (supplies + (Trade.HeldNodeSupplies ? 0 : left * shortageCost)) / size;
    }

    // Gas is sold as far as it leaves by a held node, or stands in for gas that such a node would give.
    private double Sold()
    {
        if (Trade.BuysAllGas)
        {
            return ForSale;
        }

        var leaving = Trade.HoldsPressure ? Math.Clamp(Net - Fuel, 0, ForSale) : 0;
        var beyondSupplies = ForSale - leaving;
        Supplies.MoneyInNext(ref beyondSupplies);
        return leaving + (Trade.HeldNodeSupplies ? beyondSupplies : 0);
    }
}
