namespace IesActors.Model.Cases;

/// <summary>
/// What an operator knows of the steps to come, where that is less than what happens: series are known by their forecasts, and
/// an outage only once it has begun.
/// </summary>
/// <param name="hasForecasts">A series names its forecast, so every step may differ from what was expected.</param>
/// <param name="outageStarts">The steps at which an outage begins, in rising order.</param>
/// <param name="read">Reads the case as known at a step. What is unchanged from an earlier reading is taken from that.</param>
internal sealed class Foresight(bool hasForecasts, int[] outageStarts, Func<int, Case?, Case> read)
{
    /// <summary>The first step after this one that brings news.</summary>
    public int NextSurprise(int step) => hasForecasts ? step + 1 : NextOutage(step);

    /// <summary>The first step after this one at which <see cref="ExpectedAt"/> changes.</summary>
    public int NextOutage(int step)
    {
        var found = Array.BinarySearch(outageStarts, step + 1);
        var next = found >= 0 ? found : ~found;
        return next < outageStarts.Length ? outageStarts[next] : int.MaxValue;
    }

    public Case ExpectedAt(int step, Case? earlier) => read(step, earlier);

    /// <summary>The same knowledge of a case that is changed after it is read.</summary>
    public Foresight Of(Func<Case, Case> change) =>
        new(hasForecasts, outageStarts, (step, earlier) => change(read(step, earlier)));
}
