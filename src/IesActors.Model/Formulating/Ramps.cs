namespace IesActors.Model.Formulating;

/// <summary>How fast a plant's output may change, in MW/h, between its least and its most.</summary>
internal readonly record struct Ramps(double Up, double Down, Series Least, Series Most)
{
    public bool Bind => double.IsFinite(Up) || double.IsFinite(Down);

    /// <summary>Rules run beside a commitment only to find what other assets will do. They let its plant fall to zero.</summary>
    public Ramps UnderRules(CommitmentSettings? commitment) =>
        commitment is null ? this : this with { Least = Series.Zero };

    /// <summary>The least and most change from the step before. The plant's own limits override its ramps.</summary>
    public (double Lowest, double Highest) Change(int step, double hours) =>
        (-Math.Max(Down * hours, Most[step - 1] - Most[step]), Math.Max(Up * hours, Least[step] - Least[step - 1]));

    /// <summary>The output that is in reach in a step. The plant's own limits come first, and NaN before leaves it free.</summary>
    public (double Low, double High) Reach(double before, int step, double hours)
    {
        var least = Least[step];
        var most = Most[step];
        if (!Bind || double.IsNaN(before))
        {
            return (least, most);
        }

        return (
            Math.Min(most, Math.Max(least, before - (Down * hours))),
            Math.Min(most, Math.Max(least, before + (Up * hours)))
        );
    }
}
