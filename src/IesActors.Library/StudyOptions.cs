using IesActors.Studies.Planning;
using IesActors.Studies.Scenarios;

namespace IesActors.Library;

/// <summary>The options of a study. Each means what the command's option of that name does.</summary>
public sealed record StudyOptions
{
    /// <summary>One of the case's variants. The default is the case itself.</summary>
    public string? Variant { get; init; }

    /// <summary>The number of draws of the case's uncertainty. The default is one run with none.</summary>
    public int? Scenarios
    {
        get;
        init =>
            field = value is < 1 or > ScenarioOptions.MostScenarios
                ? throw new ArgumentOutOfRangeException(nameof(Scenarios))
                : value;
    }

    /// <summary>The seed of everything random. The default is 1.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The most solves at a time. The default is one for each core.</summary>
    public int? Workers
    {
        get;
        init => field = value < 1 ? throw new ArgumentOutOfRangeException(nameof(Workers)) : value;
    }

    /// <summary>Replaces an earlier run in the folder.</summary>
    public bool Overwrite { get; init; }

    /// <summary>Writes the tables that have rows for each period or scenario in Parquet, as <c>--format parquet</c> does.</summary>
    public bool Parquet { get; init; }

    /// <summary>Plans by SDDP, which sees a stage's draw only when the stage begins.</summary>
    public bool Stochastic { get; init; }

    /// <summary>The proven gap at which a plan stops, as a fraction.</summary>
    public double? Gap
    {
        get;
        init =>
            field = value is not (null or (>= 0 and < 1)) ? throw new ArgumentOutOfRangeException(nameof(Gap)) : value;
    }

    /// <summary>A single plan stops after this long with the best it has.</summary>
    public TimeSpan? TimeLimit
    {
        get;
        init =>
            field =
                value < TimeSpan.Zero || value?.TotalHours >= 1000
                    ? throw new ArgumentOutOfRangeException(nameof(TimeLimit))
                    : value;
    }

    internal PlanOptions ForPlan()
    {
        var plan = new PlanOptions { Gap = Gap, TimeLimit = TimeLimit };
        return !Stochastic ? plan
            : Scenarios == 1 ? throw new ArgumentException("SDDP simulates its policy on two scenarios or more.")
            : plan with
            {
                Method = PlanMethod.Sddp,
                Sddp = plan.Sddp with { Scenarios = Scenarios ?? plan.Sddp.Scenarios },
            };
    }
}
