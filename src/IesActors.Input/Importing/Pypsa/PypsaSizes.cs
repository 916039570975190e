namespace IesActors.Input.Importing.Pypsa;

/// <summary>Turns extendable capacities into investments and the ranges of an optimal sizing.</summary>
internal sealed class PypsaSizes(PypsaCase target)
{
    private const double HoursPerYear = 8760;

    private readonly KeyList _ranges = new(target.Case.Whole);

    public bool Any { get; private set; }

    /// <summary>What the given capacities of the extendable components cost in a year.</summary>
    public double AnnualConstant { get; private set; }

    private double RunHours => target.Network.Snapshots * target.Hours;

    // The first top of a range without one, in MW. The sizing raises it if the design comes near.
    private double Top => field > 0 ? field : field = Math.Ceiling(20 * Math.Max(1, Peak()));

    public static bool IsExtendable(Component component, string size) => component.Flag($"{size}_extendable");

    /// <summary>Adds a component with its capacity, and with its investment and range if it is extendable.</summary>
    public void Add(Component component, string kind, KeyList keys, Rating rating)
    {
        var given = component.Number(rating.Attribute, 0, least: 0);
        var isExtendable = IsExtendable(component, rating.Attribute);
        var price =
            component.Number("capital_cost", 0, least: isExtendable ? 0 : double.NegativeInfinity)
            + component.Number("fom_cost", 0, least: 0);
        if (!isExtendable)
        {
            target.Add(rating.List, component, kind, keys);
            return;
        }

        component.Refuse(double.NaN, "overnight_cost", $"{rating.Attribute}_set");

        // PyPSA's price is for the weighted run, and an investment's for a year.
        var yearly = price * HoursPerYear / (RunHours * target.CostWeight);
        AnnualConstant += yearly * given;
        var item = new KeyList(component.Where)
            .Add("cost", yearly / rating.Usable, $"$/{rating.Unit}")
            .Add("life", "1 a")
            .Add("interest", "0 %");
        keys.Add("investment", price > 0 ? new KeyList(component.Where).Add("capital_cost", item) : null);
        var path = target.Add(rating.List, component, kind, keys);
        _ranges.Add($"{path}.{rating.Key}", Range(component, rating, given));
        target.Case.Note(
            target.Case.Whole,
            "These are extendable, so PyPSA's result is that of 'ies size', and a simulation keeps their given capacity",
            component.Name
        );
        Any = true;
    }

    public KeyList Section() =>
        new KeyList(target.Case.Whole).Add("method", "optimal").Add("gap", "0.001 %").Add("vary", _ranges);

    private KeyList Range(Component component, Rating rating, double given)
    {
        var least = component.Number($"{rating.Attribute}_min", 0, least: 0);
        var most = component.Number($"{rating.Attribute}_max", double.PositiveInfinity, least);
        var module = component.Number($"{rating.Attribute}_mod", 0, least: 0);
        least = module > 0 ? module * Math.Ceiling((least / module) - 1e-9) : least;
        if (least > most * (1 + 1e-9))
        {
            throw component.Fault(
                $"{rating.Attribute}_mod",
                "No multiple of it lies between the least and the most capacity. Widen them."
            );
        }

        var top = Math.Max(
            rating.Unit == "MWh" ? Top * Math.Max(1, RunHours / 20) : Top,
            4 * Math.Max(least, Math.Max(module, given))
        );
        var floor = least == 0 ? rating.Floor : 0;
        var isOpen = double.IsInfinity(most);
        return new KeyList(component.Where)
            .Add("from", (least * rating.Usable) + floor, rating.Unit)
            .Add("to", ((isOpen ? top : Math.Max(least, most)) * rating.Usable) + floor, rating.Unit)
            .AddUnlessZero("step", module * rating.Usable, rating.Unit)
            .Add("open", isOpen ? "true" : null);
    }

    private double Peak() =>
        target.Network["loads"].Sum(load => load.Values("p_set", 0).Max(Math.Abs)) is > 0 and var peak
            ? peak
            : target.Network["generators"].Sum(generator => generator.Number("p_nom", 0));
}

/// <summary>How a component's capacity appears in the case.</summary>
/// <param name="Attribute">PyPSA's name of it.</param>
/// <param name="Key">The case's name of it.</param>
/// <param name="Unit">MW or MWh.</param>
/// <param name="List">Where the component stands in the case.</param>
/// <param name="Usable">The case's capacity for each unit of PyPSA's.</param>
/// <param name="Floor">What a range from zero is raised by.</param>
internal sealed record Rating(
    string Attribute = "p_nom",
    string Key = "capacity",
    string Unit = "MW",
    string List = "assets",
    double Usable = 1,
    double Floor = 0
);
