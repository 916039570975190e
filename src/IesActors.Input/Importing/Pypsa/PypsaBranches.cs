namespace IesActors.Input.Importing.Pypsa;

/// <summary>Reads lines and transformers as the lines of a DC power flow.</summary>
internal sealed class PypsaBranches(PypsaCase target, PypsaSizes sizes)
{
    private const double BaseMva = 100;

    // In MW. A line of no capacity would be open in a case, while in PyPSA it still ties the angles at its ends.
    private const double LeastCapacity = 1e-6;

    public void AddLine(Component line)
    {
        var isDc = IsDc(line);
        var attribute = isDc ? "r" : "x";
        var ohm =
            line.Text("type").Length == 0
                ? line.Number(attribute, 0)
                : PerLength(line, isDc) * line.Positive("length", 0) / line.Positive("num_parallel", 1);
        var voltage = target.BusOf(line, "bus0").Positive("v_nom", 1);
        Add(line, "line", attribute, ohm / (voltage * voltage), shift: 0);
    }

    public void AddTransformer(Component transformer)
    {
        if (IsDc(transformer))
        {
            throw transformer.NotModelled("bus0", "A transformer between DC buses");
        }

        transformer.Refuse(0, "phase_shift_min", "phase_shift_max");
        if (transformer.Text("type").Length == 0)
        {
            var reactance =
                transformer.Number("x", 0) / transformer.Positive("s_nom", 0) * transformer.Positive("tap_ratio", 1);
            Add(transformer, "transformer", "x", reactance, transformer.Number("phase_shift", 0));
            return;
        }

        // Several in parallel have the reactance of all, but PyPSA leaves them the rating of one.
        var type = TransformerType.Of(transformer, target.Network);
        var tap = type.TapRatio(transformer.Number("tap_position", 0));
        if (tap <= 0)
        {
            throw transformer.Fault(
                "tap_position",
                "It leaves no ratio above 0. Move it towards the type's tap_neutral."
            );
        }

        var ofAll = type.Reactance / transformer.Positive("num_parallel", 1) / type.Rating * tap;
        Add(transformer, "transformer", "type", ofAll, type.Shift, type.Rating);
    }

    private bool IsDc(Component branch) =>
        (target.BusOf(branch, "bus0").Text("carrier", "AC"), target.BusOf(branch, "bus1").Text("carrier", "AC")) switch
        {
            ("AC", "AC") => false,
            ("DC", "DC") => true,
            _ => throw branch.Fault(
                "bus1",
                "Its buses must both have the carrier AC, or both DC. Change them, or use a link."
            ),
        };

    private double PerLength(Component line, bool isDc)
    {
        var type = line.Text("type");
        if (target.Network["line_types"].Find(own => own.Name == type) is { } given)
        {
            return given.Positive(isDc ? "r_per_length" : "x_per_length", 0);
        }

        return LineTypes.Standard.TryGetValue(type, out var standard)
            ? (isDc ? standard.Resistance : standard.Reactance)
            : throw line.Fault(
                "type",
                $"There is no line type {Spelling.Quote(type)}. {Spelling.Suggest(type, LineTypes.Standard.Keys)}"
            );
    }

    // The impedance is per unit on 1 MVA.
    private void Add(
        Component branch,
        string kind,
        string attribute,
        double impedance,
        double shift,
        double? ofType = null
    )
    {
        if (impedance == 0)
        {
            throw branch.Fault(
                attribute,
                "The flows divide by it, so it cannot be 0. Give a small value, or use a link."
            );
        }

        branch.Refuse(double.NegativeInfinity, "v_ang_min");
        branch.Refuse(double.PositiveInfinity, "v_ang_max");
        var usable = PypsaSizes.IsExtendable(branch, "s_nom")
            ? [branch.Positive("s_max_pu", 1)]
            : branch.Values("s_max_pu", 1, least: 0);
        var rating = ofType ?? branch.Number("s_nom", 0, least: 0);
        var keys = new KeyList(branch.Where)
            .Add("from", ImportedCase.NameOf(branch.Text("bus0")))
            .Add("to", ImportedCase.NameOf(branch.Text("bus1")))
            .Add("reactance", impedance * BaseMva, "pu")
            .AddUnlessZero("shift", shift, "deg");
        target.Put(
            keys,
            branch,
            "capacity",
            Array.ConvertAll(usable, share => Math.Max(LeastCapacity, share * rating)),
            "MW"
        );
        sizes.Add(
            branch,
            kind,
            keys,
            new("s_nom", List: "power.lines", Usable: usable[0], Floor: LeastCapacity, Given: rating)
        );
    }
}
