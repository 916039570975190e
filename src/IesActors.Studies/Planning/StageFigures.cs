using IesActors.Input.Binding;
using IesActors.Studies.Economics;

namespace IesActors.Studies.Planning;

/// <summary>The few figures of a stage's solution that runs of many scenarios keep.</summary>
internal static class StageFigures
{
    private const int MostTraces = 40;
    private static readonly CostKind[] Kinds = Enum.GetValues<CostKind>();

    /// <summary>Figures that add up over the stages.</summary>
    public static readonly string[] Keys =
    [
        .. Kinds.Select(Books.KeyOf),
        "power.unserved_mwh",
        "power.shortage_hours",
        "gas.shortage_m3",
        "gas.shortage_hours",
    ];

    /// <summary>The costs are those of <paramref name="priced"/>, which starts with the stage's columns.</summary>
    public static double[] Totals(Case system, StageModel stage, LinearProgram priced, double[] values)
    {
        var totals = new double[Keys.Length];
        var rates = new double[Kinds.Length];
        void Count(Range range, double hours)
        {
            Array.Clear(rates);
            var columns = priced.Columns;
            for (var i = range.Start.Value; i < range.End.Value; i++)
            {
                if (values[i] != 0)
                {
                    var kind = (int)stage.CostKinds[i];
                    totals[kind] += columns[i].Cost * values[i];
                    rates[kind] += values[i] > 1e-7 * columns[i].Unit ? values[i] : 0;
                }
            }

            var (power, gas) = (rates[(int)CostKind.PowerShortage], rates[(int)CostKind.GasShortage]);
            (totals[^4], totals[^3]) = (totals[^4] + (power * hours), totals[^3] + (Math.Sign(power) * hours));
            (totals[^2], totals[^1]) = (totals[^2] + (gas * hours), totals[^1] + (Math.Sign(gas) * hours));
        }

        Count(..stage.Periods[0].Columns.Start, 0);
        foreach (var (block, hours) in stage.Periods.Zip(system.Plan.Blocks))
        {
            Count(block.Columns, hours);
        }

        return totals;
    }

    public static string StoreName(Case system, StageModel stage, StateLink state)
    {
        var store = system.Store(stage.SoftRows.Find(soft => soft.Row == state.Balance).Name);
        return $"{store.Name}.{store.Good.Level}";
    }

    /// <summary>What is followed from stage to stage. Every stage of a case has the same.</summary>
    public static IEnumerable<(string Name, Func<StageModel, LinearProgram, StageSolution, double> Read)> Traces(
        Case system,
        StageModel first
    ) => AllTraces(system, first).Take(1 + MostTraces);

    private static IEnumerable<(string, Func<StageModel, LinearProgram, StageSolution, double>)> AllTraces(
        Case system,
        StageModel first
    )
    {
        yield return ("stage_cost", (stage, priced, solution) =>
            priced.CostOf(solution.Values.AsSpan(0, stage.Program.Columns.Length)) / stage.Discount
        );
        foreach (var (i, state) in first.States.Index())
        {
            yield return (StoreName(system, first, state), (stage, _, solution) =>
                solution.Values[stage.States[i].After]
            );
        }

        // A stage's mean price at a place is the sum of its duals over the stage's hours.
        var hours = ((StageHorizon)system.Horizon).StageHours;
        foreach (
            var place in first
                .SoftRows.Where(soft => soft is { Kind: SoftKind.Bus or SoftKind.Node, Period: 0 })
                .OrderBy(soft => soft.Kind)
        )
        {
            yield return (
                $"{place.Name}.{(place.Kind == SoftKind.Bus ? "price_per_mwh" : "price_per_m3")}",
                (stage, _, solution) =>
                    stage.Periods.Sum(block =>
                        solution.Duals[block.Rows.Start.Value + place.Row - first.Periods[0].Rows.Start.Value]
                    ) / (stage.Discount * hours)
            );
        }
    }
}
