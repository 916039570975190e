namespace IesActors.Model.Stepping;

/// <summary>What one more unit would have cost in a settled step. Under the rules, that is the next bid of its island's merit order.</summary>
internal interface IPrices
{
    /// <summary>$/MWh.</summary>
    double PowerPrice(int bus);

    /// <summary>$/m³.</summary>
    double GasPrice(int node);
}

/// <summary>A controller that passes a step's prices on to its actor.</summary>
internal interface IPriceListener
{
    void Hear(IPrices prices);
}
