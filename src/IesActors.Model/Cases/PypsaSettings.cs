namespace IesActors.Model.Cases;

/// <summary>What it takes to state a run's cost as PyPSA does.</summary>
internal sealed class PypsaSettings : Settings
{
    public const string Figure = "pypsa.objective";

    [Key("The snapshots' `objective` weight over the hours of a step.", Measure.Number, Allowed.Positive)]
    public double Weight { get; init; } = 1;

    [Key(
        "PyPSA's `objective_constant` for a year: what the given capacities of the extendable components cost.",
        Measure.Money
    )]
    public double AnnualConstant { get; init; }

    /// <param name="runningCost">The run's total cost.</param>
    /// <param name="annualCapital">A year's annuities and upkeep.</param>
    /// <param name="years">The length of the run.</param>
    public double Objective(double runningCost, double annualCapital, double years) =>
        Weight * (runningCost + ((annualCapital - AnnualConstant) * years));
}
