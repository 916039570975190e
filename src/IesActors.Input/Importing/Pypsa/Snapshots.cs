namespace IesActors.Input.Importing.Pypsa;

/// <summary>Arithmetic on attributes that have a value for each snapshot, or one for all.</summary>
internal static class Snapshots
{
    // In MW or MWh. Set points that a solver wrote may lie this far outside their limits.
    private const double Rounding = 1e-6;

    public static double[] Zip(double[] one, double[] other, Func<double, double, double> join) =>
        [
            .. Enumerable
                .Range(0, Math.Max(one.Length, other.Length))
                .Select(i => join(one[i % one.Length], other[i % other.Length])),
        ];

    public static double[] Times(this double[] values, double factor) =>
        Array.ConvertAll(values, value => (value * factor) + 0.0);

    /// <summary>Narrows two shares of a capacity to an attribute's set points, where these are not blank.</summary>
    public static (double[] Least, double[] Most) Pin(
        Component owner,
        string attribute,
        double capacity,
        double[] least,
        double[] most
    )
    {
        var set = owner.Values(attribute, double.NaN);
        var below = Zip(set, least, (value, share) => (share * capacity) - value);
        var above = Zip(set, most, (value, share) => value - (share * capacity));
        if (Array.FindIndex(Zip(below, above, Math.Max), beyond => beyond > Rounding) is >= 0 and var at)
        {
            throw owner.Fault(
                attribute,
                $"In snapshot {at + 1} it lies outside the limits, so there is no solution. Change it, or leave it blank."
            );
        }

        var shares = Zip(Zip(set, least, (value, share) => Math.Max(value / capacity, share)), most, Math.Min);
        double[] Pinned(double[] limit) =>
            capacity == 0 ? limit : Zip(shares, limit, (share, own) => double.IsNaN(share) ? own : share);

        return (Pinned(least), Pinned(most));
    }
}
