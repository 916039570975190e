using System.Runtime.CompilerServices;

namespace IesActors.Model.Stepping;

/// <summary>The order in which assets are cut when gas is short or trapped.</summary>
internal enum CutRank
{
    Stores,
    Plants,
    Last,
}

/// <summary>
/// An asset's rule, run beside the coordinator. It keeps nothing from one pass to the next, so a step can be decided
/// again, as losses and gas limits become known, without another message.
/// </summary>
internal abstract class Controller(ConnectionPoint connection)
{
    public MarketClearing Clearing { get; } = connection.Clearing;

    /// <summary>The place of the asset's first actor among the offers and dispatches.</summary>
    public int Slot { get; } = connection.Slot;

    public int Bus { get; } = connection.Bus;

    public int Node { get; } = connection.Node;

    public abstract Phases Phases { get; }

    /// <summary>Null if its gas cannot be cut.</summary>
    public virtual CutRank? GasRank => null;

    /// <summary>Its power or gas comes out of a store, or goes into one. Its bids are values, and no costs.</summary>
    public virtual bool DrawsOnStore => false;

    /// <summary>The gas it would draw if the network set no limit.</summary>
    public double GasWanted { get; protected set; }

    /// <summary>The most gas the network lets the asset draw in this step.</summary>
    public double DrawLimit { get; set; } = double.PositiveInfinity;

    /// <summary>The most gas the network lets the asset feed in this step.</summary>
    public double FeedLimit { get; set; } = double.PositiveInfinity;

    /// <summary>The least gas the network needs the asset to feed in this step.</summary>
    public double GasCall { get; set; }

    /// <inheritdoc cref="Offer.Level"/>
    public double Level => Clearing.Offers[Slot].Level;

    /// <inheritdoc cref="Offer.Scheduled"/>
    public double Scheduled => Clearing.Offers[Slot].Scheduled;

    /// <summary>The power that it draws and that the system pays for.</summary>
    public virtual double PowerPaidFor => Math.Max(0, -Dispatch.Power);

    public ref Dispatch Dispatch
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Clearing.Dispatch[Slot];
    }

    /// <summary>What a program asks of it in this step, in the place of its rule: MW into its bus or, without one, m³/h into its node.</summary>
    protected double? Asked => Clearing.SetPoints?[Slot];

    /// <summary>The market of the asset's island. It is null for an asset with no bus.</summary>
    protected PowerMarket Power { get; } = connection.Bus < 0 ? null! : connection.Clearing.PowerAt(connection.Bus);

    /// <summary>Null for an asset with no node.</summary>
    protected GasMarket Gas { get; } = connection.Node < 0 ? null! : connection.Clearing.GasAt(connection.Node);

    /// <summary>Finds the controllers this one works with, once all exist.</summary>
    public virtual void Connect() { }

    public abstract void Act(Phases phase);

    /// <summary>What each unit of one of its bids would really cost or earn.</summary>
    public virtual double CostOf(in Bid bid) => bid.Price;

    /// <summary>Takes up part of a bid: positive to supply, negative to absorb. Returns the amount given.</summary>
    public virtual double Deliver(in Bid bid, double amount)
    {
        Inject(amount);
        return amount;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Inject(double power)
    {
        Dispatch.Power += power;
        Power.Net += power;
    }

    /// <summary>For each unit of output, from its tonnes of CO2.</summary>
    protected double CarbonCost(double emissions) => emissions * Clearing.Case.Carbon.Price[Clearing.Step];

    /// <summary>For an asset that runs as near to zero as a range of power allows, and bids the rest. It acts to declare and to settle.</summary>
    protected void ActOnRange(Phases phase, double least, double most, double price)
    {
        var idle = Math.Clamp(Asked ?? 0, least, most);
        if (phase == Phases.Settle)
        {
            Dispatch.Power += Power.ShedOf(-idle);
            return;
        }

        Inject(idle);
        Power.Demand += Math.Max(0, -idle);
        if (Asked is null)
        {
            Power.Supplies.Add(new(this, most - idle, price));
            Power.Outlets.Add(new(this, idle - least, price));
        }
    }

    protected void InjectGas(double rate)
    {
        Dispatch.Gas += rate;
        Gas.Net += rate;
    }
}

/// <summary>The controller of an <see cref="Actor{TOffer, TDispatch, TReadings}"/> with the same types of message.</summary>
internal abstract class Controller<TOffer, TDispatch>(ConnectionPoint connection) : Controller(connection)
    where TOffer : unmanaged
    where TDispatch : unmanaged
{
    public ref readonly TOffer Offer
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Clearing.Offers[Slot].Detail<TOffer>();
    }

    /// <summary>The type's own part of its <see cref="Controller.Dispatch"/>.</summary>
    public ref TDispatch Detail
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Dispatch.Detail<TDispatch>();
    }
}

/// <summary>Where a controller is connected. Bus and Node are -1 if it has none.</summary>
internal readonly record struct ConnectionPoint(MarketClearing Clearing, int Slot, int Bus, int Node);

/// <summary>A tank or a fleet. All who deliver to it ask first, and then get the same share of what they asked.</summary>
internal interface IGasReceiver
{
    double AcceptedShare { get; }

    void Ask(double rate);
}
