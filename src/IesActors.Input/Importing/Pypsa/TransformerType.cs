namespace IesActors.Input.Importing.Pypsa;

/// <summary>What a DC flow needs of a type of transformer.</summary>
/// <param name="Rating">In MVA.</param>
/// <param name="ShortCircuit">The short-circuit voltage, in percent.</param>
/// <param name="RealPart">Its real part, in percent.</param>
/// <param name="Shift">In degrees.</param>
/// <param name="TapStep">In percent.</param>
/// <param name="NeutralTap">The tap position of the rated ratio.</param>
internal sealed record TransformerType(
    double Rating,
    double ShortCircuit,
    double RealPart,
    double Shift,
    double TapStep,
    double NeutralTap = 0
)
{
    /// <summary>The types that PyPSA knows without a file. The figures are those of PyPSA 1.3, which has them from pandapower.</summary>
    public static readonly Dictionary<string, TransformerType> Standard = new()
    {
        ["0.25 MVA 10/0.4 kV"] = new(0.25, 4, 1.2, 150, 2.5),
        ["0.25 MVA 20/0.4 kV"] = new(0.25, 6, 1.44, 150, 2.5),
        ["0.4 MVA 10/0.4 kV"] = new(0.4, 4, 1.325, 150, 2.5),
        ["0.4 MVA 20/0.4 kV"] = new(0.4, 6, 1.425, 150, 2.5),
        ["0.63 MVA 10/0.4 kV"] = new(0.63, 4, 1.0794, 150, 2.5),
        ["0.63 MVA 20/0.4 kV"] = new(0.63, 6, 1.206, 150, 2.5),
        ["25 MVA 110/10 kV"] = new(25, 10.04, 0.276, 150, 1.5),
        ["25 MVA 110/20 kV"] = new(25, 11.2, 0.282, 150, 1.5),
        ["40 MVA 110/10 kV"] = new(40, 10.04, 0.295, 150, 1.5),
        ["40 MVA 110/20 kV"] = new(40, 11.2, 0.302, 150, 1.5),
        ["63 MVA 110/10 kV"] = new(63, 10.04, 0.31, 150, 1.5),
        ["63 MVA 110/20 kV"] = new(63, 11.2, 0.322, 150, 1.5),
        ["100 MVA 220/110 kV"] = new(100, 12, 0.26, 0, 1.5),
        ["160 MVA 380/110 kV"] = new(160, 12.2, 0.25, 0, 1.5),
    };

    /// <summary>Per unit on its rating.</summary>
    public double Reactance => Math.Sqrt((ShortCircuit * ShortCircuit) - (RealPart * RealPart)) / 100;

    /// <summary>The type that a transformer names: one of the network's own, or a standard one.</summary>
    public static TransformerType Of(Component transformer, PypsaNetwork network)
    {
        var name = transformer.Text("type");
        if (network["transformer_types"].Find(own => own.Name == name) is not { } given)
        {
            return Standard.GetValueOrDefault(name)
                ?? throw transformer.Fault(
                    "type",
                    $"There is no transformer type {Spelling.Quote(name)}. {Spelling.Suggest(name, Standard.Keys)}"
                );
        }

        var shortCircuit = given.Positive("vsc", 0);
        return new(
            given.Positive("s_nom", 0),
            shortCircuit,
            given.Number("vscr", 0, least: 0, most: shortCircuit),
            given.Number("phase_shift", 0),
            given.Number("tap_step", 0),
            given.Number("tap_neutral", 0)
        );
    }

    public double TapRatio(double position) => 1 + ((position - NeutralTap) * TapStep / 100);
}
