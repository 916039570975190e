using IesActors.Model.Dispatching;
using IesActors.Studies.Simulating;

namespace IesActors.Studies.Dispatching;

/// <summary>The reserves of a run: their tables step by step, and their totals.</summary>
internal sealed class ReserveLedger(Case system)
{
    private readonly double[] _required = new double[system.Reserves.Count];
    private readonly double[] _lacking = new double[system.Reserves.Count];
    private readonly double[] _worth = new double[system.Reserves.Count];

    public static void AddTables(List<FrameTable> tables, Case system, ref int offset)
    {
        tables.Add(
            FrameTable.Packed(
                "reserves",
                ["reserve"],
                ["required_mw", "held_mw", "shortfall_mw", "price_per_mw_h"],
                system.Reserves.Select(reserve => new[] { reserve.Name }),
                ref offset
            )
        );
        var holders = system.Assets.SelectMany(
            (asset, i) => system.ReservesOf[i].Select(reserve => new[] { asset.Name, system.Reserves[reserve].Name })
        );
        tables.Add(FrameTable.Packed("reserve_holders", ["asset", "reserve"], ["held_mw"], holders, ref offset));
    }

    public static void Write(StepModel step, WindowSolver solved, Span<double> frame)
    {
        var system = step.Window.Case;
        var at = 0;
        for (var reserve = 0; reserve < system.Reserves.Count; reserve++)
        {
            var required = step[system.Reserves[reserve].Amount];
            var shortfall = step.Reserves.Shortfall(reserve, solved.Values);
            frame[at++] = required;
            frame[at++] = required - shortfall;
            frame[at++] = shortfall;
            frame[at++] = step.Reserves.Price(reserve, solved.Duals);
        }

        for (var asset = 0; asset < system.Assets.Count && system.Reserves.Count > 0; asset++)
        {
            foreach (var reserve in system.ReservesOf[asset])
            {
                frame[at++] = step.Reserves.HeldBy(asset, reserve, solved.Values);
            }
        }
    }

    /// <summary>Counts a step, and returns what its shortfalls cost, in $/h.</summary>
    public double Add(StepModel step, WindowSolver solved)
    {
        var cost = 0.0;
        for (var reserve = 0; reserve < _required.Length; reserve++)
        {
            var settings = system.Reserves[reserve];
            var required = step[settings.Amount] * step.Hours;
            var shortfall = step.Reserves.Shortfall(reserve, solved.Values);
            _required[reserve] += required;
            _lacking[reserve] += shortfall * step.Hours;
            _worth[reserve] += required * step.Reserves.Price(reserve, solved.Duals);
            cost += settings.ShortfallCost is { } price ? shortfall * step[price] : 0;
        }

        return cost;
    }

    public void Report(Summary summary)
    {
        foreach (var (i, reserve) in system.Reserves.Index())
        {
            summary[$"reserves.{reserve.Name}.required_mw_h"] = _required[i];
            summary[$"reserves.{reserve.Name}.shortfall_mw_h"] = _lacking[i];
            summary[$"reserves.{reserve.Name}.mean_price_per_mw_h"] = _worth[i] / _required[i];
            if (_lacking[i] > StepBalance.Negligible)
            {
                summary.Warnings.Add(
                    $"Reserve {reserve.Name} lacks {_lacking[i]:G6} MW·h in all, of {_required[i]:G6}. See reserves.csv."
                );
            }
        }
    }
}
