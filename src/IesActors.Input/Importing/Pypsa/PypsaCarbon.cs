namespace IesActors.Input.Importing.Pypsa;

/// <summary>Reads the carriers' emissions, and the global constraints that cap them.</summary>
internal sealed class PypsaCarbon(PypsaCase target)
{
    /// <summary>In tonnes over the run's own hours.</summary>
    public double? Cap { get; private set; }

    public void AddConstraint(Component constraint)
    {
        foreach (
            var (attribute, otherwise, modelled) in new[]
            {
                ("type", "primary_energy", "primary_energy"),
                ("carrier_attribute", "co2_emissions", "co2_emissions"),
                ("sense", "==", "<="),
            }
        )
        {
            if (constraint.Text(attribute, otherwise) is var given && given != modelled)
            {
                throw constraint.Fault(
                    attribute,
                    $"{Spelling.Quote(given)} is not modelled. Only {modelled} is, so change or remove the constraint."
                );
            }
        }

        constraint.Refuse(double.NaN, "investment_period");
        var cap = constraint.Number("constant", 0, least: 0) * target.Hours / target.Weight("generators");
        Cap = Math.Min(cap, Cap ?? cap);
    }

    /// <summary>In t/MWh. Call it once the constraints are read.</summary>
    public double PerOutput(Component generator)
    {
        generator.Table.Read.Add("efficiency");
        var emissions = Of(generator.Text("carrier"));
        return emissions < 0 ? throw generator.NotModelled("carrier", "A carrier with negative co2_emissions")
            : emissions == 0 ? 0
            : emissions / generator.Positive("efficiency", 1);
    }

    /// <summary>PyPSA counts what such a store loses over the run. Some versions go by the carrier of its bus.</summary>
    public void RefuseEmittingStore(Component store, params string[] carriers)
    {
        if (Cap is not null && Array.Exists(carriers, carrier => Of(carrier) != 0))
        {
            throw store.NotModelled(
                "carrier",
                "Under a cap, a store that is not cyclic and whose carrier has co2_emissions"
            );
        }
    }

    private double Of(string name) =>
        target.Network["carriers"].Find(carrier => carrier.Name == name)?.Number("co2_emissions", 0) ?? 0;
}
