namespace IesActors.Input.Importing.Pypsa;

/// <summary>Turns extendable capacities into investments and the ranges of an optimal sizing.</summary>
internal sealed class PypsaSizes(PypsaCase target)
{
    private const double HoursPerYear = 8760;

    private readonly KeyList _ranges = new(target.Case.Whole);
    private readonly Dictionary<Component, Bounds> _bounds = [];

    public bool Any { get; private set; }

    /// <summary>What the given capacities of the extendable components cost in a year.</summary>
    public double AnnualConstant { get; private set; }

    private double RunHours => target.Network.Snapshots * target.Hours;

    // The first top of a range without one, in MW. The sizing raises it if the design comes near.
    private double Top => field > 0 ? field : field = Math.Ceiling(20 * Math.Max(1, Peak()));

    public static bool IsExtendable(Component component, string size) => component.Flag($"{size}_extendable");

    /// <summary>Adds the bounds of a global constraint to those of a capacity. Call it before the component is added.</summary>
    public void Narrow(Component component, Bounds bounds) =>
        _bounds[component] = bounds.Within(_bounds.GetValueOrDefault(component, bounds));

    /// <summary>For the weighted run. An overnight cost takes the place of the given one, as an annuity.</summary>
    public double CapitalCost(Component component)
    {
        var given = component.Number("capital_cost", 0, least: 0);
        var overnight = component.Number("overnight_cost", double.NaN, least: 0);
        if (double.IsNaN(overnight))
        {
            return given;
        }

        var rate = component.Number("discount_rate", double.NaN, least: 0);
        if (double.IsNaN(rate))
        {
            throw component.Fault("discount_rate", "An overnight_cost needs it. Give one, such as 0.07.");
        }

        var life = component.Positive("lifetime", double.PositiveInfinity);
        var annuity = rate < 1e-12 ? 1 / life : rate / (1 - Math.Pow(1 + rate, -life));
        return overnight * annuity * RunHours * target.CostWeight / HoursPerYear;
    }

    /// <summary>Adds a component, with its investment and range if it is extendable. Returns its name in the case.</summary>
    public string Add(Component component, string kind, KeyList keys, Rating rating)
    {
        var given = rating.Given ?? component.Number(rating.Attribute, 0, least: 0);
        if (!IsExtendable(component, rating.Attribute))
        {
            component.Table.Read.UnionWith(["capital_cost", "fom_cost", "overnight_cost"]);
            return target.Add(rating.List, component, kind, keys);
        }

        var price = CapitalCost(component) + component.Number("fom_cost", 0, least: 0);

        // PyPSA's price is for the weighted run, and an investment's for a year.
        var yearly = price * HoursPerYear / (RunHours * target.CostWeight);
        AnnualConstant += yearly * given;
        var item = new KeyList(component.Where)
            .Add("cost", yearly / rating.Usable, $"$/{rating.Unit}")
            .Add("life", "1 a")
            .Add("interest", "0 %");
        keys.Add("investment", price > 0 ? new KeyList(component.Where).Add("capital_cost", item) : null);
        var name = target.Add(rating.List, component, kind, keys);
        _ranges.Add($"{rating.List}.{name}.{rating.Key}", Range(component, rating, given));
        target.Case.Note(
            target.Case.Whole,
            "These are extendable, so PyPSA's result is that of 'ies size', and a simulation keeps their given capacity",
            component.Name
        );
        Any = true;
        return name;
    }

    public KeyList Section() =>
        new KeyList(target.Case.Whole).Add("method", "optimal").Add("gap", "0.001 %").Add("vary", _ranges);

    private KeyList Range(Component component, Rating rating, double given)
    {
        var least = component.Number($"{rating.Attribute}_min", 0, least: 0);
        var most = component.Number($"{rating.Attribute}_max", double.PositiveInfinity, least);
        var set = component.Number($"{rating.Attribute}_set", double.NaN, least, most);
        var bounds = _bounds.GetValueOrDefault(component, new(least, most));
        least = double.MaxNumber(Math.Max(least, bounds.Least), set);
        most = double.MinNumber(Math.Min(most, bounds.Most), set);
        if (least > most * (1 + 1e-9))
        {
            throw component.Fault(
                rating.Attribute,
                "No capacity keeps both its own limits and the global constraints. Widen them."
            );
        }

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
/// <param name="Given">The capacity, where it is not the attribute's value.</param>
internal sealed record Rating(
    string Attribute = "p_nom",
    string Key = "capacity",
    string Unit = "MW",
    string List = "assets",
    double Usable = 1,
    double Floor = 0,
    double? Given = null
);
