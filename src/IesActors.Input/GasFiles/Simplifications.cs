namespace IesActors.Input.GasFiles;

/// <summary>What an imported network loses, in the words of its warnings.</summary>
internal static class Simplifications
{
    public const string Valve = "A valve is an open pipe with no pressure drop; 'capacity: 0 m3/h' closes it";
    public const string ControlValve = "A control valve is an open pipe, and does not lower the pressure";
    public const string Compressor =
        "A compressor station works one way, with no limit on power or inlet pressure, no losses and no fuel";
    public const string Resistor = "A resistor's fixed pressure loss is left out";
    public const string FlowBounds = "Of a link's flow bounds, only the wider one and the direction are kept";
}
