namespace IesActors.Studies.Planning;

/// <summary>
/// A forward pass through the stages, and then its backward pass. Passes start evenly spaced and move one stage a round, so the stages
/// of a round solve at the same time, and each pass gains from the others' cuts. The schedule depends on the case alone.
/// </summary>
internal abstract class Pass
{
    /// <summary>The rounds until it starts.</summary>
    public required int Delay { get; set; }

    /// <summary>The levels with which each stage starts.</summary>
    public required double[][] Levels { get; init; }

    public int Stage { get; set; }

    public bool Forward { get; set; } = true;

    /// <summary>Begins a round, and returns the passes that take part in it.</summary>
    public static T[] UnderWay<T>(T[] passes)
        where T : Pass
    {
        var started = Array.FindAll(passes, pass => pass.Delay == 0);
        Array.ForEach(passes, pass => pass.Delay = Math.Max(0, pass.Delay - 1));
        return started;
    }
}
