namespace IesActors.Input.Importing;

/// <summary>A point of a production cost curve: the whole cost in $/h at an output in MW.</summary>
internal readonly record struct CostPoint(double Output, double Cost);

/// <summary>The cost in $ of a start after at least so many hours off.</summary>
internal readonly record struct StartTier(double After, double Cost);

/// <summary>Writes a thermal unit's costs, as unit commitment files give them, as the keys of a case.</summary>
internal static class UnitCosts
{
    /// <summary>Files round their costs and outputs, so a point may lie above a convex curve by a cent, or by this share.</summary>
    private const double Rounding = 1e-4;

    /// <summary>The lower convex envelope of points whose outputs rise. Points on a straight piece are dropped.</summary>
    public static List<CostPoint> Envelope(IEnumerable<CostPoint> points)
    {
        var envelope = new List<CostPoint>();
        foreach (var point in points)
        {
            while (envelope is [.., var before, var last] && !Steepens(before, last, point))
            {
                envelope.RemoveAt(envelope.Count - 1);
            }

            envelope.Add(point);
        }

        return envelope;
    }

    /// <summary>The first point that lies above the envelope by more than rounding, if any.</summary>
    public static CostPoint? FirstNonConvex(List<CostPoint> points)
    {
        var envelope = Envelope(points);
        var piece = 0;
        foreach (var point in points.Skip(1))
        {
            piece += point.Output > envelope[piece + 1].Output ? 1 : 0;
            var start = envelope[piece];
            var convex = start.Cost + (Slope(start, envelope[piece + 1]) * (point.Output - start.Output));
            if (point.Cost - convex > Math.Max(0.01, Rounding * Math.Abs(point.Cost)))
            {
                return point;
            }
        }

        return null;
    }

    /// <summary>Adds <c>cost</c> or <c>cost_curve</c> to the plant, and <c>no_load_cost</c> to its commitment.</summary>
    /// <param name="capacity">Where the last piece ends: a file's last point may miss it by rounding.</param>
    public static void AddCurve(KeyList plant, KeyList commitment, List<CostPoint> points, double capacity)
    {
        var curve = Envelope(points);
        var first = curve[0];
        if (curve.Count == 1)
        {
            plant.Add("cost", first.Output > 0 ? first.Cost / first.Output : 0, "$/MWh");
            commitment.AddUnlessZero("no_load_cost", first.Output > 0 ? 0 : first.Cost, "$/h");
            return;
        }

        // The first piece is extended down to 0 MW, and what it then costs is the no-load cost.
        var firstSlope = Slope(first, curve[1]);
        commitment.AddUnlessZero("no_load_cost", first.Cost - (firstSlope * first.Output), "$/h");
        if (curve.Count == 2)
        {
            plant.Add("cost", firstSlope, "$/MWh");
            return;
        }

        KeyList Piece(CostPoint from, CostPoint to) =>
            new KeyList(plant.Where)
                .Add("up_to", to == curve[^1] ? capacity : to.Output, "MW")
                .Add("cost", Slope(from, to), "$/MWh");
        plant.Add("cost_curve", curve.Zip(curve.Skip(1), Piece));
    }

    /// <summary>Adds <c>start_cost</c> and <c>cold_starts</c>, from tiers whose times rise.</summary>
    /// <returns>False if a start costs less after a longer time off, which a case cannot state.</returns>
    public static bool TryAddStarts(KeyList commitment, List<StartTier> tiers, double minDown)
    {
        // A tier that ends within the minimum time off never applies.
        var reachable = tiers[Math.Max(0, tiers.FindLastIndex(tier => tier.After <= minDown))..];
        var steps = reachable.Zip(reachable.Skip(1), (warmer, colder) => (Warmer: warmer, Colder: colder)).ToList();
        var colder = steps
            .Where(step => step.Colder.Cost > step.Warmer.Cost)
            .Select(step =>
                new KeyList(commitment.Where).Add("after", step.Colder.After, "h").Add("cost", step.Colder.Cost, "$")
            );
        commitment.AddUnlessZero("start_cost", reachable[0].Cost, "$").Add("cold_starts", colder);
        return steps.TrueForAll(step => step.Colder.Cost >= step.Warmer.Cost);
    }

    private static double Slope(CostPoint from, CostPoint to) => (to.Cost - from.Cost) / (to.Output - from.Output);

    private static bool Steepens(CostPoint before, CostPoint at, CostPoint after) =>
        Slope(at, after) - Slope(before, at) > 1e-11 * Math.Abs(Slope(before, at));
}
