namespace IesActors.Model.Stepping;

/// <summary>The balance of one connected gas network in one step, in m³/h.</summary>
internal sealed class GasMarket
{
    /// <summary>Injections less withdrawals so far, before compressor fuel.</summary>
    public double Net { get; set; }

    /// <summary>Compressor fuel from the last gas flow.</summary>
    public double Fuel { get; set; }

    /// <summary>The price of the supply that meets what is declared, which gas plants bid with.</summary>
    public double Price { get; set; }

    public MeritOrder Supplies { get; } = new(1);

    public MeritOrder Outlets { get; } = new(-1);

    public void Reset()
    {
        Net = 0;
        Supplies.Clear();
        Outlets.Clear();
    }

    public void Clear()
    {
        var deficit = Fuel - Net;
        _ = deficit > 0 ? Supplies.Take(deficit) : Outlets.Take(-deficit);

        // A store that values gas also buys what is offered for less.
        for (var i = 0; i < Outlets.Count; i++)
        {
            ref var outlet = ref Outlets[i];
            Outlets.Take(ref outlet, outlet.Size - Supplies.Take(outlet.Size, outlet.Price));
        }
    }
}
