namespace IesActors.Model.Stepping;

/// <summary>The order of decisions within a step. Within a phase, controllers act in the order of their names.</summary>
[Flags]
internal enum Phases
{
    None = 0,

    /// <summary>Post demand, free output, set points and bids.</summary>
    Declare = 1,

    /// <summary>Gas plants follow their set point, cover load above its forecast, or bid.</summary>
    Peak = 2,

    /// <summary>Batteries act on the surplus.</summary>
    Store = 4,

    /// <summary>Power-to-gas plants choose their level and ask to deliver.</summary>
    Convert = 8,

    /// <summary>Tanks ask trucks to take gas.</summary>
    Forward = 16,

    /// <summary>Fleets answer.</summary>
    Load = 32,

    /// <summary>Tanks answer.</summary>
    Fill = 64,

    /// <summary>Power-to-gas plants make what will be taken. Then the merit orders of power and gas clear.</summary>
    Produce = 128,

    /// <summary>Take a share of any shortage or curtailment.</summary>
    Settle = 256,
}
