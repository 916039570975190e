namespace IesActors.Model.Stepping;

/// <summary>Adds up an asset's emissions, and what they cost.</summary>
/// <param name="system">The case, for the price.</param>
/// <param name="factor">Tonnes for each MWh or m³.</param>
internal sealed class EmissionMeter(Case system, double factor)
{
    private double _emitted;
    private double _cost;

    public void Add(int step, double amount)
    {
        _emitted += factor * amount;
        _cost += factor * amount * system.Carbon.Price[step];
    }

    public Figure[] Figures() =>
        factor > 0 ? [new("emitted_t", _emitted, Account.Emissions), new("carbon_cost", _cost, Account.Carbon)] : [];
}
