using IesActors.Model.Assets.Loads;
using IesActors.Model.Dispatching;

namespace IesActors.Studies.Sizing.Optimal;

/// <summary>A constant and some terms.</summary>
internal sealed record LinearSum(double Constant, List<Term> Terms)
{
    public double At(double[] values) => Constant + Terms.Sum(term => term.At(values));

    /// <summary>This and a multiple of another.</summary>
    public LinearSum Plus(LinearSum other, double factor) =>
        new(Constant + (factor * other.Constant), [.. Terms, .. other.Terms.Select(term => term * factor)]);
}

/// <summary>A figure of the summary that is linear in a run's variables, or the ratio of two such, so that a program can limit it.</summary>
internal sealed record RunFigure(
    string Path,
    Func<StepModel, LinearSum> Amount,
    Func<StepModel, LinearSum>? Whole = null
)
{
    public const string RenewableShare = "power.renewable_share";

    public static readonly RunFigure[] All =
    [
        new("power.unserved_mwh", Unserved),
        new("power.unserved_share", Unserved, Demand),
        new(RenewableShare, step => Served(step).Plus(NotRenewable(step), -1), Served),
        new("gas.shortage_m3", step => OfKind(step, CostKind.GasShortage)) { Energy = PlanScales.GasEnergy },
        new("carbon.emitted_t", step => OfKind(step, CostKind.Carbon)),
    ];

    /// <summary>The MWh that one unit of its amount is weighed as.</summary>
    public double Energy { get; init; } = 1;

    public double ValueIn(WindowBuilder window, double[] values) =>
        window.Periods.Sum(step => Amount(step).At(values))
        / (Whole is null ? 1 : window.Periods.Sum(step => Whole(step).At(values)));

    /// <summary>What a step adds to a sum that is above zero where the figure of the run is above a limit.</summary>
    public LinearSum Excess(StepModel step, double limit) =>
        Amount(step).Plus(Whole?.Invoke(step) ?? new(1.0 / step.Window.StepCount, []), -limit);

    private static LinearSum Unserved(StepModel step) => OfKind(step, CostKind.PowerShortage);

    private static LinearSum Demand(StepModel step) =>
        new(step.Case.Assets.OfType<Load>().Sum(load => step[load.Demand]) * step.Hours, []);

    private static LinearSum Served(StepModel step) => Demand(step).Plus(Unserved(step), -1);

    // What plants and grids give their buses. Stores only give back what they took.
    private static LinearSum NotRenewable(StepModel step)
    {
        var sum = new LinearSum(0, []);
        foreach (var (index, asset) in step.Case.Assets.Index())
        {
            if (asset is { Generates: true, IsRenewable: false } && !step.Window.Stores.ContainsKey(asset.Name))
            {
                sum = sum with { Constant = sum.Constant + (step.Assets[index].FixedPower * step.Hours) };
                var bus = step.Bus(asset.AtBus!).Row;
                foreach (var entry in step.Program.Entries[step.Assets[index].Entries])
                {
                    if (entry.Row == bus && entry.Value > 0)
                    {
                        sum.Terms.Add(new(entry.Column, entry.Value * step.Hours));
                    }
                }
            }
        }

        return sum;
    }

    // The columns of these kinds are rates.
    private static LinearSum OfKind(StepModel step, CostKind kind)
    {
        var (first, count) = step.Window.Costed.Periods[step.Index].Columns.GetOffsetAndLength(int.MaxValue);
        var columns = Enumerable.Range(first, count).Where(column => step.Window.Costed.CostKinds[column] == kind);
        return new(0, [.. columns.Select(column => new Term(column, step.Hours))]);
    }
}
