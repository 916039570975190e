namespace IesActors.Model.Stepping;

/// <summary>What an actor can do in the coming step. Flows are in MW or m³/h, positive into the network.</summary>
internal struct Offer
{
    public double Low;
    public double High;

    /// <summary>A set point, a demand, a forecast or a pressure.</summary>
    public double Target;
    public double Price;

    /// <summary>What a store can give, and what it can take.</summary>
    public double Stock;
    public double Room;

    /// <summary>Hours from the start of the step until the actor is ready.</summary>
    public double Wait;

    /// <summary>The level of its <see cref="Storage"/>.</summary>
    public double Level;

    /// <summary>Its power in the step before, for its ramps. NaN before the first.</summary>
    public double LastPower;

    /// <summary>The power that an optimal schedule asks of it. The coordinator fills it in.</summary>
    public double Scheduled;
}

/// <summary>What the coordinator settled for an actor, as means over the step.</summary>
internal struct Dispatch
{
    /// <summary>MW and Mvar into its bus, and m³/h into its node.</summary>
    public double Power;
    public double Reactive;
    public double Gas;

    /// <summary>The part of <see cref="Gas"/> that earns the asset's own gas price.</summary>
    public double GasSold;

    /// <summary>In the first step, what a schedule adds to the initial level of a cyclic store.</summary>
    public double Filling;

    /// <summary>Flows that pass by both networks, such as water, or gas into and out of a truck.</summary>
    public double Inflow;
    public double Outflow;

    /// <summary>The part of the main flow that is counted apart: curtailed wind, backup fuel, a shortage.</summary>
    public double Part;

    /// <summary>Something the actor needs to know: a pressure, the load it watches, the price at its bus.</summary>
    public double Signal;
}
