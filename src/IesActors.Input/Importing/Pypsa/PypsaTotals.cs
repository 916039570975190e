namespace IesActors.Input.Importing.Pypsa;

/// <summary>Reads the limits on the energy of a generator or of a carrier as quotas.</summary>
internal sealed class PypsaTotals(PypsaCase target)
{
    private readonly List<Total> _totals = [];

    /// <summary>An operational limit. Call it before the generators and stores are read.</summary>
    public void AddConstraint(Component constraint, Bounds bounds) =>
        _totals.Add(new(constraint, constraint.Text("carrier_attribute"), bounds));

    /// <summary>The limits that count a generator's energy. Each must then be given its name.</summary>
    public List<Total> Counting(PypsaFlow flow)
    {
        var generator = flow.Plant;
        var own = new Bounds(
            generator.Number("e_sum_min", double.NegativeInfinity),
            generator.Number("e_sum_max", double.PositiveInfinity, least: 0)
        );
        var totals = _totals.FindAll(total => total.Carrier == generator.Text("carrier"));
        var hasOwn = double.IsFinite(own.Least) || double.IsFinite(own.Most);
        if (flow.IsReversible && (hasOwn || totals.Count > 0))
        {
            throw generator.NotModelled(
                "p_min_pu",
                "A negative value beside e_sum_min, e_sum_max or an operational_limit"
            );
        }

        if (totals.Exists(total => total.Members.Exists(member => member.Scale != flow.Scale)))
        {
            throw generator.NotModelled("sign", "An operational_limit on generators whose signs differ in size");
        }

        if (hasOwn)
        {
            totals.Add(new(generator, Carrier: null, own));
            _totals.Add(totals[^1]);
        }

        return totals;
    }

    /// <summary>PyPSA counts what a store that is not cyclic loses over the run.</summary>
    public void RefuseCountedStore(Component store, string carrier)
    {
        if (_totals.Exists(total => total.Carrier == carrier))
        {
            throw store.NotModelled("carrier", "An operational_limit on a store that is not cyclic");
        }
    }

    /// <summary>Call it last, so that the components keep their names.</summary>
    public void Write()
    {
        foreach (var total in _totals.Where(total => total.Members.Count > 0))
        {
            var factor = total.Members[0].Scale * target.Hours / target.Weight("generators");
            KeyList Quota(string key, double limit) =>
                new KeyList(total.Owner.Where)
                    .Add("type", "quota")
                    .Add("assets", total.Members.Select(member => member.Name))
                    .Add(key, limit * factor, "MWh");

            if (total.Bounds.Least > 0)
            {
                target.AddBeside(total.Owner, "min", Quota("min_energy", total.Bounds.Least));
            }

            if (double.IsFinite(total.Bounds.Most))
            {
                target.AddBeside(total.Owner, "max", Quota("max_energy", total.Bounds.Most));
            }
        }
    }

    /// <summary>A limit of a global constraint on a carrier, or of a generator on itself.</summary>
    internal sealed record Total(Component Owner, string? Carrier, Bounds Bounds)
    {
        /// <summary>By their names in the case.</summary>
        public List<(string Name, double Scale)> Members { get; } = [];
    }
}
