namespace IesActors.Model.Stepping;

/// <summary>The state of one asset through a simulation: a small deterministic machine, which a grain may host.</summary>
internal abstract class Actor
{
    public abstract Offer Offer(int step);

    /// <summary>Moves to the end of the step, and writes one value for each of the participant's columns.</summary>
    public abstract void Commit(int step, in Dispatch dispatch, Span<double> readings);

    /// <summary>Adds the totals so far.</summary>
    public abstract void Report(List<Figure> figures);
}

/// <summary>Where a figure counts in the economics.</summary>
internal enum Account
{
    None,
    GasRevenue,
    Trips,
    ElectricityBought,
    ElectricitySold,
    Fuel,
}

/// <summary>A line of the summary. The key ends in the unit.</summary>
internal readonly record struct Figure(string Key, double Value, Account Account = Account.None);
