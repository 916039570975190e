namespace IesActors.Model.Dispatching;

/// <summary>What entered and left a store in one period, in its own unit. Change is what assets added.</summary>
internal readonly record struct StoreFlows(double Change, double FromUpstream, double Spilled);

/// <summary>A store through the periods of a window, with a balance and a level in each.</summary>
internal sealed class WindowStore
{
    // In $/MWh: enough that water with no value is kept and not spilled, and too little to show in a price.
    private const double SpillReluctance = 9e-7;

    // As a multiple of the highest price: load is shed before a final level is missed.
    private const double MissPenalty = 10;

    private readonly WindowBuilder _window;
    private readonly List<Balance> _periods = [];
    private readonly int _start;
    private int _miss = -1;

    public WindowStore(WindowBuilder window, Storage storage, double level, bool startIsFree)
    {
        _window = window;
        Storage = storage;
        Unit = storage.Unit(window.Scales, window.Case.StepHours);
        StartIsFree = startIsFree;
        _start = startIsFree
            ? window.Column(Level(storage.Min[0]), window.Sized(storage.Name, storage.SizeKey, storage.Max[0]), 0, Unit)
            : window.Column(Level(level), Level(level), 0, Unit);
    }

    public Storage Storage { get; }

    public double Unit { get; }

    public bool StartIsFree { get; }

    public bool FollowsRule { get; init; }

    /// <summary>The columns by which it ends below and above its final level.</summary>
    public int[] MissColumns => _miss < 0 ? [] : [_miss, _miss + 1];

    /// <summary>Its level after the last period so far.</summary>
    public Term End => new(_periods[^1].Level, 1);

    /// <summary>For a store whose start is free.</summary>
    public void StartAt(double level)
    {
        ref var start = ref _window.Program.Columns[_start];
        start.Lower = start.Upper = Math.Clamp(level, start.Lower, start.Upper);
    }

    /// <summary>Opens its balance for the next period, by the store as it is expected then.</summary>
    public void Open(StepModel period, Storage expected)
    {
        var last = period.First + period.Span - 1;
        var retention = Retention.Of(expected.StandingLoss, period.Hours, period.Span);

        // A rule does not make up for a standing loss, which may then take the store below its lowest level.
        var level = _window.Column(
            FollowsRule && expected.StandingLoss > 0 ? 0 : Level(expected.Min[last]),
            _window.Sized(Storage.Name, Storage.SizeKey, expected.Max[last]),
            0,
            Unit
        );
        var row = period.Limit(
            0,
            0,
            new Term(_periods.Count == 0 ? _start : _periods[^1].Level, retention.OfLevel),
            new Term(level, -1)
        );
        _window.Costed.SoftRows.Add(new(row, SoftKind.Store, Storage.Name, period.Index, Storage.Energy, Unit));
        _periods.Add(new Balance(row, level, retention.OfFlows, expected.Inflow is null ? null : []));
    }

    /// <summary>Call it once every store is open, since what is spilled enters another.</summary>
    public void AddRiver(StepModel period, Storage expected)
    {
        if (expected.Inflow is null)
        {
            return;
        }

        var seconds = period.Hours * 3600;
        var cost = (expected.SpillCost + (SpillReluctance * Storage.Energy)) * seconds;
        var spill = new Term(
            _window.Column(0, double.PositiveInfinity, cost, _window.Scales.Power / (Storage.Energy * 3600)),
            seconds
        );
        _window.Program.PutConstant(_periods[^1].Row, period[expected.Inflow] * seconds * _periods[^1].Kept);
        _periods[^1].Spill = spill;
        Put(-spill);
    }

    public void Add(ReadOnlySpan<Term> amounts)
    {
        foreach (var amount in amounts)
        {
            _periods[^1].Changes?.Add(amount);
            Put(amount);
        }
    }

    /// <summary>Makes it end as the run must: at least at its final level or, if it is cyclic, where it began.</summary>
    public void RequireFinalLevel()
    {
        if (FollowsRule || (Storage.Final is null && !Storage.IsCyclic))
        {
            return;
        }

        var target =
            !Storage.IsCyclic ? Storage.Final!.Value
            : StartIsFree ? 0
            : _window.Context.CyclicStarts.GetValueOrDefault(Storage.Name, Storage.Initial);
        var row = _window.Program.AddRow(target, Storage.IsCyclic ? target : double.PositiveInfinity, End);
        if (StartIsFree)
        {
            _window.Program.Put(row, _start, -1);
        }
        else if (Level(target).Multiple is { } multiple)
        {
            _window.Program.PutConstant(row, target);
            _window.Program.Put(row, multiple, -target);
        }

        var penalty = MissPenalty * _window.Ceiling * Storage.Energy;
        _miss = _window.Column(0, double.PositiveInfinity, penalty, Unit);
        _window.Program.Put(row, _miss, 1);
        _window.Program.Put(row, _window.Column(0, Storage.IsCyclic ? double.PositiveInfinity : 0, penalty, Unit), -1);
    }

    /// <summary>
    /// Keeps a lake's final level within reach of its river: it and the lakes above it must hold what the inflows still to come cannot bring.
    /// </summary>
    public void KeepFinalLevelInReach(Case expected, int from)
    {
        var steps = expected.Horizon.Periods - from;
        if (Storage is not { Final: not null, Inflow: not null } || steps == 0)
        {
            return;
        }

        var basin = _window.Stores.Values.Where(DrainsHere).ToList();
        double Needed(Storage lake) =>
            (lake.Final ?? lake.Min[from + steps - 1])
            - (_window.Context.Mean(lake.Inflow!, from, steps) * steps * expected.StepHours * 3600);

        var lack = new Term(
            _window.Column(0, double.PositiveInfinity, MissPenalty * _window.Ceiling * Storage.Energy, Unit),
            1
        );
        _window.Program.AddRow(
            basin.Sum(lake => Needed(expected.Store(lake.Storage.Name))),
            double.PositiveInfinity,
            [lack, .. basin.Select(lake => lake.End)]
        );
    }

    /// <summary>How far a solution ends below its final level, or above if negative. Rounding does not count.</summary>
    public double Miss(double[] values)
    {
        var miss = _miss < 0 ? 0 : values[_miss] - values[_miss + 1];
        return Math.Abs(miss) > 1e-6 * Unit ? miss : 0;
    }

    /// <summary>Its level before a period.</summary>
    public double LevelBefore(int period, double[] values) => values[period == 0 ? _start : _periods[period - 1].Level];

    /// <summary>What one more unit in it would save.</summary>
    public double Value(int period, double[] duals) => duals[_periods[period].Row];

    /// <summary>For a store on a river.</summary>
    public StoreFlows Flows(int period, double[] values)
    {
        var balance = _periods[period];
        double Sum(List<Term>? terms) => terms?.Sum(term => term.At(values)) ?? 0;

        return new(Sum(balance.Changes), Sum(balance.FromUpstream), balance.Spill.At(values));
    }

    private Size Level(double level) =>
        Storage.LevelsFollowSize ? _window.Sized(Storage.Name, Storage.SizeKey, level) : level;

    private bool DrainsHere(WindowStore other) =>
        other == this || (other.Storage.Downstream is { } below && DrainsHere(_window.Stores[below]));

    private void Put(Term amount)
    {
        _window.Program.Put(_periods[^1].Row, amount.Column, amount.Value * _periods[^1].Kept);
        if (Storage.Downstream is { } name)
        {
            var below = _window.Stores[name]._periods[^1];
            _window.Program.Put(below.Row, amount.Column, -amount.Value * below.Kept);
            below.FromUpstream ??= [];
            below.FromUpstream.Add(-amount);
        }
    }

    /// <summary>Kept is the share of the period's flows that a standing loss leaves at its end.</summary>
    private sealed record Balance(int Row, int Level, double Kept, List<Term>? Changes)
    {
        public Term Spill { get; set; }

        public List<Term>? FromUpstream { get; set; }
    }
}
