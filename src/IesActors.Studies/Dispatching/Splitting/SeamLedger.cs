using IesActors.Model.Committing;
using IesActors.Model.Dispatching;

namespace IesActors.Studies.Dispatching.Splitting;

/// <summary>Sets what each part assumed at its first step beside what the run brought there, and counts the windows that parts did not settle.</summary>
internal sealed class SeamLedger(Case system)
{
    private readonly List<TableRow> _rows = [];
    private int _parts = 1;
    private int _searchedAgain;
    private int _units;
    private bool _gainsNothing;
    private double _storeWorth;
    private double _unitWorth;

    public void Note(WindowBuilder window, WindowSolver solved, WindowGuide? guide, bool isSeam)
    {
        _searchedAgain += guide is null || solved.HasSearchedAgain ? 1 : 0;
        _gainsNothing = window.Units.Count == 0 && !window.Nonlinear.IsEmpty;
        _parts += isSeam ? 1 : 0;
        if (!isSeam || guide is null)
        {
            return;
        }

        var actual = WindowState.Of(window, solved.Values);
        var time = system.Horizon.Describe(window.Periods[0].First);
        foreach (var (i, store) in window.Stores.Values.Index())
        {
            var assumed = guide.Assumed.Levels[i];
            var worth = Math.Abs((actual.Levels[i] - assumed) * store.Value(0, solved.Duals));
            _storeWorth += worth;
            _rows.Add(new([time, store.Storage.Name, store.Storage.Good.Unit], [assumed, actual.Levels[i], worth]));
        }

        foreach (var (i, (asset, unit)) in window.Units.Index())
        {
            // Without an overlap, a part leaves its first states free.
            if (Math.Abs(actual.Units[i] - guide.Assumed.Units[i]) == 1)
            {
                var worth = CostOfSwitch(
                    unit.Commitment,
                    window.Context.Offers[system.Roster.FirstSlots[asset]].Status
                );
                _units++;
                _unitWorth += worth;
                _rows.Add(
                    new([time, system.Assets[asset].Name, "on"], [guide.Assumed.Units[i], actual.Units[i], worth])
                );
            }
        }
    }

    public void Report(Summary summary)
    {
        summary["split.parts"] = _parts;
        summary["split.windows_searched_again"] = _searchedAgain;
        summary["split.store_difference_worth"] = _storeWorth;
        summary["split.units_differing"] = _units;
        summary["split.unit_difference_worth"] = _unitWorth;
        summary.Tables.Add(new("seams.csv", ["time", "asset", "unit", "assumed", "actual", "worth"], _rows));

        if (_gainsNothing)
        {
            summary.Warnings.Add(
                "This run is quicker without 'dispatch.split'. No plant has a 'commitment', and parts cannot spare it the work of AC flow and the pipe law."
            );
        }

        // One such window at each seam is to be expected.
        if (_searchedAgain - _parts > 0.1 * summary["windows"])
        {
            summary.Warnings.Add(
                $"In {_searchedAgain} of {summary["windows"]} windows the run could not follow its parts, and searched by itself. The results hold, but took longer. "
                    + "See seams.csv: a longer 'dispatch.overlap' settles units, and --policy gives parts better store levels."
            );
        }
    }

    private static double CostOfSwitch(CommitmentSettings commitment, UnitStatus status) =>
        status.IsOn ? commitment.StopCost : commitment.CostOfStartAfter(status.Hours);
}
