namespace IesActors.Input.Importing.Pypsa;

/// <summary>Reads the global constraints, and hands each to the part that models it.</summary>
internal sealed class PypsaConstraints(PypsaCase target, PypsaCarbon carbon, PypsaTotals totals, PypsaSizes sizes)
{
    private static readonly (string List, string Size, string Bus)[] Sized =
    [
        ("lines", "s_nom", "bus0"),
        ("links", "p_nom", "bus0"),
        ("transformers", "s_nom", "bus0"),
        ("generators", "p_nom", "bus"),
        ("storage_units", "p_nom", "bus"),
        ("stores", "e_nom", "bus"),
    ];

    public void Add(Component constraint)
    {
        constraint.Refuse(double.NaN, "investment_period");
        var type = constraint.Text("type", "primary_energy");
        var constant =
            type == "primary_energy" ? constraint.Number("constant", 0) : constraint.Number("constant", 0, least: 0);
        Bounds bounds = constraint.Text("sense", "==") switch
        {
            "<=" => new(double.NegativeInfinity, constant),
            ">=" => new(constant, double.PositiveInfinity),
            "==" or "=" => new(constant, constant),
            _ => throw constraint.Fault("sense", "Write <=, >= or ==."),
        };
        switch (type)
        {
            case "primary_energy":
                carbon.AddConstraint(constraint, bounds);
                break;
            case "operational_limit":
                totals.AddConstraint(constraint, bounds);
                break;
            case "tech_capacity_expansion_limit":
                LimitCapacity(constraint, bounds, OfCarrier(constraint), _ => 1);
                break;
            case "transmission_volume_expansion_limit":
                LimitCapacity(constraint, bounds, Transmitting(constraint), branch => branch.Number("length", 0));
                break;
            case "transmission_expansion_cost_limit":
                LimitCapacity(constraint, bounds, Transmitting(constraint), sizes.CapitalCost);
                break;
            default:
                throw constraint.NotModelled("type", Spelling.Quote(type));
        }
    }

    private IEnumerable<Component> Extendable(string list, string size) =>
        target.Network.Active(list).Where(component => PypsaSizes.IsExtendable(component, size));

    private IEnumerable<Component> OfCarrier(Component constraint) =>
        Sized.SelectMany(kind =>
            Extendable(kind.List, kind.Size)
                .Where(component =>
                    target.CarrierOf(component) == constraint.Text("carrier_attribute")
                    && constraint.Text("bus", component.Text(kind.Bus)) == component.Text(kind.Bus)
                )
        );

    private IEnumerable<Component> Transmitting(Component constraint)
    {
        var carriers = constraint
            .Text("carrier_attribute")
            .Split(',')
            .Select(name => name.Trim().Trim('[', ']', '(', ')'));
        return Extendable("lines", "s_nom")
            .Concat(Extendable("links", "p_nom"))
            .Where(branch => carriers.Contains(target.CarrierOf(branch)));
    }

    // A sizing has a range for each capacity, and no limit on a sum of them.
    private void LimitCapacity(
        Component constraint,
        Bounds bounds,
        IEnumerable<Component> covered,
        Func<Component, double> weight
    )
    {
        switch (covered.ToList())
        {
            case []:
                target.Case.Note(
                    constraint.Where,
                    "These cover nothing that is extendable, and have no effect",
                    constraint.Name
                );
                break;
            case [var only] when weight(only) is > 0 and var each:
                sizes.Narrow(only, new(bounds.Least / each, bounds.Most / each));
                break;
            default:
                throw constraint.NotModelled(
                    "type",
                    "A limit on the sum of several capacities, or on one that counts for nothing,"
                );
        }
    }
}
