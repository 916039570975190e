namespace IesActors.Tests.Schedules;

/// <summary>
/// The rules of a unit that is on or off, in hourly steps, as PGLib-UC's model states them. They are checked hour by hour over
/// the whole run, so the borders of windows count like any other hour.
/// </summary>
internal sealed record UnitRules(string Name, double Least, double Most)
{
    public required double RampUp { get; init; }

    public required double RampDown { get; init; }

    public required double MinUp { get; init; }

    public required double MinDown { get; init; }

    /// <summary>$/h at an output.</summary>
    public required Func<double, double> HourlyCost { get; init; }

    /// <summary>$ after so many hours off.</summary>
    public required Func<double, double> StartCost { get; init; }

    public double StopCost { get; init; }

    public double? StartLimit { get; init; }

    public double? StopLimit { get; init; }

    public bool MustRun { get; init; }

    /// <summary>Null if the state in the first hour is free.</summary>
    public bool? WasOn { get; init; }

    public double HoursInState { get; init; } = double.PositiveInfinity;

    public double? OutputBefore { get; init; }

    /// <summary>The straight line between the two points of a curve that lie round an output.</summary>
    public static double Interpolate(IReadOnlyList<(double Output, double Cost)> points, double output)
    {
        if (points.Count == 1)
        {
            return points[0].Cost;
        }

        var next = Math.Clamp(points.Count(point => point.Output < output), 1, points.Count - 1);
        var share = (output - points[next - 1].Output) / (points[next].Output - points[next - 1].Output);
        return (share * points[next].Cost) + ((1 - share) * points[next - 1].Cost);
    }

    /// <param name="up">The upward reserve that it holds.</param>
    /// <param name="down">The downward reserve.</param>
    public void Check(double[] on, double[] output, double[] up, double[] down, Verdict verdict)
    {
        var wasOn = WasOn ?? on[0] == 1;
        var hoursInState = HoursInState;
        var before = WasOn == false ? 0 : OutputBefore;
        var upBefore = 0.0;
        for (var t = 0; t < on.Length; t++)
        {
            var isOn = on[t] == 1;
            verdict.Require(on[t] is 0 or 1, "on or off", Name, t);
            verdict.Require(isOn || !MustRun, "must run", Name, t);
            verdict.AtMost(0, Math.Min(up[t], down[t]), "reserve", Name, t);
            verdict.AtMost(isOn ? Least : 0, output[t] - down[t], "minimum output", Name, t);
            verdict.AtMost(output[t] + up[t], isOn ? Most : 0, "maximum output", Name, t);
            verdict.Cost += isOn ? HourlyCost(output[t]) : 0;
            if (isOn && !wasOn)
            {
                verdict.Require(hoursInState >= MinDown, "minimum time off", Name, t);
                verdict.AtMost(output[t] + up[t], StartLimit ?? Math.Max(Least, RampUp), "start limit", Name, t);
                verdict.Cost += StartCost(hoursInState);
            }
            else if (wasOn && !isOn)
            {
                verdict.Require(hoursInState >= MinUp, "minimum time on", Name, t);
                verdict.AtMost((before ?? 0) + upBefore, StopLimit ?? Math.Max(Least, RampDown), "stop limit", Name, t);
                verdict.Cost += StopCost;
            }

            // Ramps count the output above the minimum, in hours of start and stop too.
            if (before is { } known)
            {
                var rise = output[t] - (isOn ? Least : 0) - (known - (wasOn ? Least : 0));
                verdict.AtMost(rise + up[t], RampUp, "ramp up", Name, t);
                verdict.AtMost(down[t] - rise, RampDown, "ramp down", Name, t);
            }

            hoursInState = isOn == wasOn ? hoursInState + 1 : 1;
            wasOn = isOn;
            before = output[t];
            upBefore = up[t];
        }
    }
}
