namespace IesActors.Input.GasFiles;

/// <summary>What an imported network loses, and what is chosen for it, in the words of its warnings.</summary>
internal static class Simplifications
{
    public const string Valve =
        "The file does not say which valves are shut, so each is open until it is given 'open: false'";
    public const string ControlValve =
        "A control valve is a regulator with no losses, set to the highest pressure that is allowed behind it";
    public const string Compressor =
        "A compressor station works one way, up to its highest outlet pressure, with no limit on power, no losses and no fuel";
    public const string Resistor = "A resistor's fixed pressure loss is left out";
    public const string FlowBounds = "Of a link's flow bounds, only the wider one and the direction are kept";
}
