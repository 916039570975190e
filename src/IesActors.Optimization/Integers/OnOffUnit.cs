namespace IesActors.Optimization.Integers;

/// <summary>Something that is on or off in each step.</summary>
/// <param name="On">Its column in each step.</param>
/// <param name="Size">Larger units are decided first, since smaller ones can make up for them.</param>
/// <param name="Earlier">What an earlier search chose for the first steps, if there was one.</param>
internal sealed record OnOffUnit(int[] On, double Size, bool[] Earlier)
{
    public static bool IsPartlyOn(double state) => Math.Abs(state - Math.Round(state)) > 1e-6;
}

/// <summary>A solution in which every unit is wholly on or off.</summary>
internal sealed record Incumbent(double[] Values, double Cost);
