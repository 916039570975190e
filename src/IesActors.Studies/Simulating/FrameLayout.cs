namespace IesActors.Studies.Simulating;

/// <summary>How to read the frames of a run. It is stored with them, so that a later release with other columns still can.</summary>
internal sealed record FrameLayout(FrameTable[] Tables, int Width)
{
    public static FrameLayout Of(Case system)
    {
        var layout = new SimulationLayout(system);
        return new([.. layout.Tables], layout.Width);
    }
}
