namespace IesActors.Studies.Simulating;

/// <summary>Sets a simulation beside the plan that steers it: where the plan fails, and what that costs.</summary>
internal sealed class PlanAudit(Case system, Steering steering)
{
    private const int MostWarnings = 5;

    private readonly RunTotals[] _stages = new RunTotals[steering.Trajectory.Costs.Length];
    private readonly double[][] _levels = Array.ConvertAll(steering.Trajectory.Costs, _ =>
        new double[steering.Stores.Length]
    );
    private readonly double[] _hoursPastLimits = new double[steering.Trajectory.Costs.Length];
    private readonly int[] _stepsRun = new int[steering.Trajectory.Costs.Length];

    public void Note(int step, in StepBalance balance, double[] readings, bool breaksLimits)
    {
        var stage = steering.StageOf(step);
        _stages[stage].Add(balance);
        _stepsRun[stage]++;
        _hoursPastLimits[stage] += breaksLimits ? system.StepHours : 0;
        for (var i = 0; i < steering.Stores.Length; i++)
        {
            _levels[stage][i] = readings[steering.Stores[i].Reading];
        }
    }

    public void Report(Summary summary)
    {
        var trajectory = steering.Trajectory;
        var hours = system.StepHours;
        var last = Array.FindLastIndex(_stepsRun, steps => steps > 0);
        var shortages = new SmallTable(
            "plan_shortages.csv",
            [
                "stage",
                "planned_unserved_mwh",
                "unserved_mwh",
                "planned_gas_shortage_m3",
                "gas_shortage_m3",
                "shortage_cost",
                "losses_mwh",
                "hours_past_limits",
            ],
            []
        );
        var stores = new SmallTable("plan_stores.csv", ["asset", "stage", "planned_volume_m3", "volume_m3"], []);
        var planned = 0.0;
        var shortfall = 0.0;
        var failures = new List<string>();
        for (var stage = 0; stage <= last; stage++)
        {
            var share = _stepsRun[stage] * hours / trajectory.StageHours;
            var sum = _stages[stage].Sum;
            double[] row =
            [
                stage + 1,
                share * trajectory.UnservedMwh[stage],
                sum.Unserved * hours,
                share * trajectory.GasShortageM3[stage],
                sum.GasShortage * hours,
                _stages[stage].ShortageCost * hours,
                sum.Losses * hours,
            ];
            shortages.Rows.Add(new([], [.. row, _hoursPastLimits[stage]]));
            planned += share * trajectory.Costs[stage];
            if (row[2] > (1.01 * row[1]) + 1e-3 || row[4] > (1.01 * row[3]) + 1e-3)
            {
                failures.Add(
                    $"The plan fails in stage {stage + 1}: {row[2]:G5} MWh and {row[4]:G5} m3 go unserved, against {row[1]:G5} and {row[3]:G5} planned, at a cost of {row[5]:N0}."
                );
            }

            foreach (var (i, store) in steering.Stores.Index().Where(store => store.Item.Range > 0))
            {
                stores.Rows.Add(
                    new([store.Asset.Name], [stage + 1, store.PlannedLevel(stage + share), _levels[stage][i]])
                );
                shortfall +=
                    stage == last
                        ? (store.PlannedLevel(stage + share) - _levels[stage][i]) * store.Trajectory.Values[stage]
                        : 0;
            }
        }

        var operating = summary["total_cost"];
        summary["policy.planned_cost"] = planned;
        summary["policy.operating_cost"] = operating;
        summary["policy.store_shortfall_cost"] = shortfall;
        summary["policy.extra_cost"] = operating + shortfall - planned;
        summary["policy.failed_stages"] = failures.Count;
        summary["policy.hours_past_limits"] = _hoursPastLimits.Sum();
        summary.Warnings.AddRange(
            _hoursPastLimits.Sum() == 0
                ? []
                :
                [
                    $"Operation breaks network limits for {_hoursPastLimits.Sum():G5} h, most in stage {Array.IndexOf(_hoursPastLimits, _hoursPastLimits.Max()) + 1}. Keeping them would cost more than is shown.",
                ]
        );
        summary.Warnings.AddRange(failures.Take(MostWarnings));
        summary.Tables.AddRange([shortages, stores]);
    }
}
