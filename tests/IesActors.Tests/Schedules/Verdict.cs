namespace IesActors.Tests.Schedules;

/// <summary>The rules that a schedule breaks, and its cost as a checker adds it up.</summary>
internal sealed class Verdict
{
    /// <summary>In MW or MWh.</summary>
    public const double Tolerance = 1e-4;

    private readonly List<(string Rule, string Where)> _faults = [];

    public double Cost { get; set; }

    public string[] BrokenRules => [.. _faults.Select(fault => fault.Rule).Distinct()];

    public void Require(bool holds, string rule, string who, int hour)
    {
        if (!holds)
        {
            _faults.Add((rule, $"{who}, hour {hour + 1}"));
        }
    }

    public void AtMost(double value, double limit, string rule, string who, int hour) =>
        Require(value <= limit + Tolerance, rule, value <= limit ? who : $"{who}, {value} against {limit}", hour);

    public void Within(double value, double least, double most, string rule, string who, int hour)
    {
        AtMost(least, value, rule, who, hour);
        AtMost(value, most, rule, who, hour);
    }

    /// <summary>The last check, once all costs are added.</summary>
    public Verdict CompareCost(double written)
    {
        Require(Math.Abs(written - Cost) <= 1e-8 * Math.Abs(Cost), "cost", $"{written} is written for {Cost}", 0);
        return this;
    }

    public void AssertValid() => Assert.True(_faults.Count == 0, string.Join('\n', _faults.Take(20)));
}
