namespace IesActors.Model.Formulating;

/// <summary>What a standing loss leaves at the end of a period: level after = OfLevel · level before + OfFlows · what flows in.</summary>
internal readonly record struct Retention(double OfLevel, double OfFlows)
{
    // A solver cannot tell a smaller coefficient from zero.
    private const double Negligible = 1e-9;

    /// <summary>
    /// Each step keeps r = (1 − loss)^hours of the level before it, and all of its own flows. Over n steps with even flows, that
    /// leaves rⁿ of the level and (1 + r + … + rⁿ⁻¹) / n of the flows.
    /// </summary>
    /// <param name="loss">The share of the level that is lost in an hour.</param>
    /// <param name="hours">The length of the whole period.</param>
    /// <param name="steps">The number of steps in it.</param>
    public static Retention Of(double loss, double hours, double steps = 1)
    {
        var eachStep = loss == 0 ? 1 : Math.Pow(1 - loss, hours / steps);
        if (eachStep == 1)
        {
            return new(1, 1);
        }

        var ofLevel = Math.Pow(eachStep, steps);
        return new(ofLevel < Negligible ? 0 : ofLevel, (1 - ofLevel) / (steps * (1 - eachStep)));
    }
}
