namespace IesActors.Model.Stepping;

/// <summary>The state of one asset through a simulation: a small deterministic machine, which a grain may host.</summary>
internal abstract class Actor
{
    public abstract Offer Offer(int step);

    /// <summary>Moves to the end of the step, and writes one value for each of the participant's columns.</summary>
    public abstract void Commit(int step, in Dispatch dispatch, Span<double> readings);

    /// <summary>Adds the totals so far.</summary>
    public abstract void Report(List<Figure> figures);
}
