namespace IesActors.Model.Committing;

/// <summary>
/// A unit's state, starts and stops through the steps of a window, with its minimum times (Rajan and Takriti) and its
/// start costs by time off (the matching of Knueven, Ostrowski and Watson).
/// </summary>
internal sealed class OnOffTerms(CommitmentSettings commitment, UnitStatus before)
{
    private readonly List<int> _starts = [];
    private readonly List<int> _stops = [];

    // For each stop, the row that lets it make at most one later start cheaper. The first is for the stop before the window.
    private readonly List<int> _matchRows = [];

    // Its status if it were on only where it must run.
    private UnitStatus _mustRun;
    private int _lastOutage = -1;

    /// <summary>By step.</summary>
    public List<int> OnColumns { get; } = [];

    /// <summary>The steps for which a start keeps it on.</summary>
    public int MinUp { get; private set; }

    public Term On(int step) => new(OnColumns[step], 1);

    public Term Start(int step) => new(_starts[step], 1);

    public Term Stop(int step) => new(_stops[step], 1);

    /// <summary>Adds the next step. An outage stops the unit, whatever it owes.</summary>
    public void Add(StepModel step, double hourlyCost, bool isOut, bool mayStopAtOnce)
    {
        var now = step.Index;
        _mustRun = now == 0 ? before : _mustRun;
        var minDown = Math.Max(1, step.StepsIn(commitment.MinDown));
        MinUp = Math.Max(1, step.StepsIn(commitment.MinUp));
        _lastOutage = isOut ? now : _lastOutage;
        bool Owes(double minimum) => before.Hours + (now * step.Hours) < minimum - CommitmentSettings.Rounding;

        var owesOn = before.IsOn && _lastOutage < 0 && (Owes(commitment.MinUp) || (now == 0 && !mayStopAtOnce));
        var owesOff = isOut || (before.IsOff && Owes(commitment.MinDown));
        var mustBeOn = MustRun(step, isOut) || owesOn;
        var mostSwitches = now == 0 && before.IsFree ? 0 : 1;
        var coldest = commitment.CostOfStartAfter(double.PositiveInfinity);
        OnColumns.Add(step.Share("on", mustBeOn ? 1 : 0, owesOff ? 0 : 1, hourlyCost * step.Hours).Column);
        _starts.Add(step.Share("start", 0, mostSwitches, coldest).Column);
        _stops.Add(step.Share("stop", 0, mostSwitches, commitment.StopCost).Column);

        // on − on before = start − stop
        var change = step.Limit(0, 0, On(now), -Start(now), Stop(now));
        if (now > 0)
        {
            step.Program.Put(change, OnColumns[now - 1], -1);
        }
        else
        {
            step.Program.Rows[change] = before.IsFree ? new(0, 1) : new(before.State, before.State);
        }

        var firstStart = Math.Min(now, Math.Max(now - MinUp, _lastOutage) + 1);
        step.Limit(double.NegativeInfinity, 0, [-On(now), .. Since(firstStart, _starts)]);
        step.Limit(double.NegativeInfinity, 1, [On(now), .. Since(now - minDown + 1, _stops)]);
        if (commitment.ColdStarts.Length > 0)
        {
            MatchStart(step, minDown, coldest);
        }
    }

    private static IEnumerable<Term> Since(int first, List<int> columns) =>
        columns.Skip(first).Select(column => new Term(column, 1));

    private bool MustRun(StepModel step, bool isOut)
    {
        var isCooling = _mustRun.IsOff && _mustRun.Hours < commitment.MinDown - CommitmentSettings.Rounding;
        _mustRun = _mustRun.After(commitment.MustRun && !isOut && !isCooling, step.Hours);
        return _mustRun.IsOn;
    }

    // A start costs as much as a cold one, less a discount if it is matched with a recent stop.
    private void MatchStart(StepModel step, int minDown, double coldest)
    {
        var now = step.Index;
        if (now == 0)
        {
            _matchRows.Add(step.Limit(double.NegativeInfinity, before.IsOff ? 1 : 0));
        }

        _matchRows.Add(step.Limit(double.NegativeInfinity, 0, -Stop(now)));
        var startRow = step.Limit(double.NegativeInfinity, 0, -Start(now));
        void Match(int stopRow, double hoursOff)
        {
            var match = step.Share("warm start", 0, 1, commitment.CostOfStartAfter(hoursOff) - coldest).Column;
            step.Program.Put(stopRow, match, 1);
            step.Program.Put(startRow, match, 1);
        }

        bool IsWarm(int stepsOff) => commitment.CostOfStartAfter(stepsOff * step.Hours) < coldest;

        for (var stop = now - minDown; stop >= 0 && IsWarm(now - stop); stop--)
        {
            Match(_matchRows[stop + 1], (now - stop) * step.Hours);
        }

        if (IsWarm(now))
        {
            Match(_matchRows[0], before.Hours + (now * step.Hours));
        }
    }
}
