namespace IesActors.Input.Importing.Pypsa;

/// <summary>Reads the carriers' emissions, and the global constraints that limit them.</summary>
internal sealed class PypsaCarbon(PypsaCase target)
{
    private readonly List<(Component Constraint, double Least)> _floors = [];
    private Component? _account;
    private Bounds? _ofAccount;
    private bool _isLimited;
    private bool _anyEmits;

    /// <summary>In tonnes over the run's own hours.</summary>
    public double? Cap { get; private set; }

    public void AddConstraint(Component constraint, Bounds bounds)
    {
        if (constraint.Text("carrier_attribute", "co2_emissions") is var attribute and not "co2_emissions")
        {
            throw constraint.NotModelled(
                "carrier_attribute",
                $"A limit on {Spelling.Quote(attribute)}, unlike one on co2_emissions,"
            );
        }

        _account ??= FindAccount();
        if (_account is not null)
        {
            _ofAccount = bounds.Within(_ofAccount);
            return;
        }

        if (bounds.Most < 0)
        {
            throw constraint.NotModelled("constant", "A limit on CO2 below 0");
        }

        _isLimited = true;
        var factor = target.Hours / target.Weight("generators");
        if (double.IsFinite(bounds.Most))
        {
            Cap = Math.Min(bounds.Most * factor, Cap ?? double.PositiveInfinity);
        }

        if (bounds.Least > 0)
        {
            _floors.Add((constraint, bounds.Least * factor));
        }
    }

    /// <summary>The MWh between which a store must end, if the limits on CO2 count it alone: emissions = factor · (first − last level).</summary>
    public Bounds? FinalLevels(Component store)
    {
        if (_ofAccount is not { } emissions || store != _account)
        {
            return null;
        }

        var factor = Of(target.CarrierOf(store));
        var one = store.Number("e_initial", 0) - (emissions.Least / factor);
        var other = store.Number("e_initial", 0) - (emissions.Most / factor);
        return new(Math.Min(one, other), Math.Max(one, other));
    }

    /// <summary>Call it last. PyPSA leaves a constraint out if nothing emits.</summary>
    public void WriteFloors()
    {
        foreach (var (constraint, least) in _anyEmits ? _floors : [])
        {
            var keys = new KeyList(constraint.Where).Add("type", "quota").Add("min_emissions", least, "t");
            target.AddBeside(constraint, "min", keys);
            target.Case.Note(
                constraint.Where,
                "These have the sense == or >=, so they make the system emit that much even where less would be cheaper, and carbon.price_per_t is then negative",
                constraint.Name
            );
        }
    }

    /// <summary>In t/MWh. Call it once the constraints are read.</summary>
    public double PerOutput(Component generator)
    {
        generator.Table.Read.Add("efficiency");
        var emissions = Of(generator.Text("carrier"));
        _anyEmits |= emissions > 0;
        return emissions < 0 ? throw generator.NotModelled("carrier", "A carrier with negative co2_emissions")
            : emissions == 0 ? 0
            : emissions / generator.Positive("efficiency", 1);
    }

    /// <summary>PyPSA counts what such a store loses over the run. Some versions go by the carrier of its bus.</summary>
    public void RefuseEmittingStore(Component store, params string[] carriers)
    {
        if (_isLimited && Array.Exists(carriers, carrier => Of(carrier) != 0))
        {
            throw store.NotModelled(
                "carrier",
                "Under a limit on CO2, a store that is not cyclic and whose carrier has co2_emissions"
            );
        }
    }

    // A store that alone carries the emissions, as the atmosphere does in a network of several sectors.
    private Component? FindAccount() =>
        Emitting("stores").Where(store => !store.Flag("e_cyclic")).ToList() is [var only]
        && !PypsaSizes.IsExtendable(only, "e_nom")
        && only.Number("e_nom", 0) > 0
        && !Emitting("generators").Any()
        && Emitting("storage_units").All(unit => unit.Flag("cyclic_state_of_charge"))
            ? only
            : null;

    private IEnumerable<Component> Emitting(string list) =>
        target.Network.Active(list).Where(component => Of(target.CarrierOf(component)) != 0);

    private double Of(string name) =>
        target.Network["carriers"].Find(carrier => carrier.Name == name)?.Number("co2_emissions", 0) ?? 0;
}
