namespace IesActors.Model.Assets.Converters;

/// <summary>Names one bus, gas node or place. They may share names, so the key says which it is.</summary>
internal class TerminalSettings : Settings
{
    [Key("A bus.", Names = "bus")]
    public string? Bus { get; init; }

    [Key("A gas node, whose gas counts by `gas.heating_value`.", Names = "node")]
    public string? Node { get; init; }

    [Key("A place.", Names = "place")]
    public string? Place { get; init; }

    public Terminal At =>
        Bus is not null ? new(TerminalKind.Bus, Bus)
        : Node is not null ? new(TerminalKind.Node, Node)
        : new(TerminalKind.Place, Place!);

    public override void Check(Binder binder)
    {
        if (new[] { Bus, Node, Place }.Count(name => name is not null) != 1)
        {
            Reject(binder.Problems, null, "Give one of 'bus', 'node' and 'place'.");
        }
    }
}

internal sealed class OutputSettings : TerminalSettings
{
    [Key("The energy given here, over that of the input. A heat pump's is above 100 %.", Measure.Share)]
    public Series Efficiency { get; init; } = Series.One;

    [Key("What enters the `node` is hydrogen, and keeps to its `max_hydrogen`. Otherwise it is the network's own gas.")]
    public bool Hydrogen { get; init; }

    public override void Check(Binder binder)
    {
        base.Check(binder);
        Forbid(binder.Problems, "without a 'node'", Node is null ? ["hydrogen"] : []);
    }
}

internal sealed class OtherInputSettings : TerminalSettings
{
    [Key("The energy drawn here, over that drawn at the converter's `input`.", Measure.Share)]
    public required Series Ratio { get; init; }
}
