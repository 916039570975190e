namespace IesActors.Model.Stepping;

/// <summary>What a store gave and took, in its own unit, with what the system saved and paid by that.</summary>
internal readonly record struct Turnover(double Given, double Saved, double Taken, double Paid)
{
    public static Turnover operator +(Turnover a, Turnover b) =>
        new(a.Given + b.Given, a.Saved + b.Saved, a.Taken + b.Taken, a.Paid + b.Paid);
}

/// <summary>What the energy that stores give or take in a step is worth to the system.</summary>
internal interface IEnergyWorth
{
    /// <summary>$/MWh.</summary>
    double OfPower(int bus);

    /// <summary>$/m³.</summary>
    double OfGas(int node);

    /// <summary>$/MWh. Only a schedule prices places.</summary>
    double OfPlace(int place) => 0;
}

/// <summary>The controller of an asset whose level can end higher or lower than it began.</summary>
internal interface IStoreController
{
    /// <summary>The store that receives all that this one gives, as a lake below does.</summary>
    string? FeedsStore => null;

    /// <summary>Of the step just settled.</summary>
    Turnover Turnover(IEnergyWorth worth);
}
