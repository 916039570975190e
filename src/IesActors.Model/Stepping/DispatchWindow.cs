using IesActors.Model.Assets.GridConnections;

namespace IesActors.Model.Stepping;

/// <summary>A strategy that may look ahead.</summary>
internal abstract class ScheduledStrategy : Settings
{
    [Key(
        "For `optimal`: how far it looks ahead, knowing prices, load, wind and sun.",
        Measure.Duration,
        Allowed.Positive
    )]
    public double Window { get; init; } = 48;

    [Key("For `optimal`: how long a schedule is followed before the next is made.", Measure.Duration, Allowed.Positive)]
    public double Commit { get; init; } = 24;

    public abstract bool IsOptimal { get; }

    public override void Check(Binder binder)
    {
        Forbid(binder.Problems, "under this rule", IsOptimal ? [] : ["window", "commit"]);
        if (Commit > Window)
        {
            Reject(binder.Problems, Has("commit") ? "commit" : "window", "'commit' must not be longer than 'window'.");
        }
    }
}

/// <summary>The coming steps of one island as a program that minimises its cost. Steps count from the window's start.</summary>
internal sealed class DispatchWindow
{
    private const double ImbalancePrice = 1e5;

    public DispatchWindow(Case system, int first, int steps)
    {
        (Case, First, Steps, Hours, Unit) = (system, first, steps, system.StepHours, system.PlanScales.Power);
        for (var t = 0; t < steps; t++)
        {
            StageModel.Soften(Program, Program.AddRow(0, 0), ImbalancePrice * Hours, Unit);
            Program.AddRow(double.NegativeInfinity, 0);
        }
    }

    public Case Case { get; }

    public int First { get; }

    public int Steps { get; }

    public double Hours { get; }

    public double Unit { get; }

    public LinearProgram Program { get; } = new();

    /// <summary>The island's balance.</summary>
    public static int Balance(int t) => 2 * t;

    /// <summary>Curtailed power released, less what power-to-gas draws, is at most zero.</summary>
    public static int Curtailment(int t) => (2 * t) + 1;

    /// <summary>A column in MW, at a price in $/MWh, that feeds (sign 1) or draws from (-1) the island.</summary>
    public int Power(int t, double sign, double most, double price = 0)
    {
        var column = Program.AddColumn(0, most, price * Hours, Unit);
        Program.Put(Balance(t), column, sign);
        return column;
    }

    public double CurtailmentPrice(int step) => Math.Max(0, -LowestPrice(step));

    public double LowestPrice(int step) =>
        Case.Assets.OfType<GridConnection>().Min(grid => Math.Min(grid.Price[step], grid.SellingPrice[step]));

    public int Binary() => Program.AddColumn(0, 1, 0, 1, isInteger: true);
}

/// <summary>Reads an asset's power at each step of a window out of the solved values.</summary>
internal delegate double[] ScheduleReader(double[] values);
