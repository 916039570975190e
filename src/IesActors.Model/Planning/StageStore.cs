namespace IesActors.Model.Planning;

/// <summary>
/// A store over a stage (planning paper, Eqs. 17–21). Its limits hold at the stage's end, and its final level is a hard minimum at
/// the last. Blocks have no order in time, so within the stage its cycles limit it, and not its level.
/// </summary>
internal sealed class StageStore
{
    private readonly StageBuilder _stage;
    private readonly Storage _storage;
    private readonly StageStore? _below;
    private readonly Retention _retention;
    private readonly int _level;
    private readonly int _balance;
    private readonly int _cycling = -1;
    private readonly int _firstRate = -1;

    public StageStore(StageBuilder stage, Storage storage, StageStore? below)
    {
        _stage = stage;
        _storage = storage;
        _below = below;
        var horizon = stage.Horizon;
        var last = ((stage.Stage + 1) * horizon.Blocks) - 1;
        var unit = storage.Unit(stage.Scales, horizon.StageHours);

        // Blocks have no order in time, so a standing loss takes the stage's flows as even from hour to hour.
        _retention = Retention.Of(storage.StandingLoss, horizon.StageHours, Math.Max(1, horizon.StageHours));

        // A plan cannot choose where a cyclic store starts.
        var final = storage.IsCyclic ? storage.Initial : storage.Final ?? 0;
        var lowest = stage.Stage == horizon.Stages - 1 ? Math.Max(storage.Min[last], final) : storage.Min[last];
        _level = stage.Column(
            Math.Min(lowest, storage.Max[last]),
            stage.Sized(storage.Name, storage.SizeKey, storage.Max[last]),
            0,
            unit
        );
        _balance = Program.AddRow(0, 0, new Term(_level, -1));
        stage.Model.SoftRows.Add(new(_balance, SoftKind.Store, storage.Name, -1, storage.Energy, unit));
        AddLevelBefore(last - horizon.Blocks, unit);
        if (storage.CyclesPerDay is { } perDay)
        {
            var cycles = Math.Max(1, perDay * horizon.StageHours / 24);
            _cycling = Program.AddRow(double.NegativeInfinity, cycles * storage.Range);
        }

        if (storage.HasOneRate)
        {
            _firstRate = AddOneRate();
        }

        var spill = storage.Inflow is null ? -1 : AddRiver(storage.Inflow);
        if (stage.WantsReadings)
        {
            Report(spill);
        }
    }

    /// <summary>It binds only through the stage's rows, but keeps a block bounded when that is priced by itself.</summary>
    public double Throughput =>
        (_cycling < 0 ? 0 : Program.Rows[_cycling].Upper) + (_storage.Max.Max / _retention.OfFlows);

    private LinearProgram Program => _stage.Program;

    public void Add(BlockModel block, ReadOnlySpan<Term> amounts)
    {
        foreach (var amount in amounts)
        {
            Add(amount);
        }

        foreach (var amount in amounts)
        {
            if (_cycling >= 0 && amount.Value < 0)
            {
                Program.Put(_cycling, amount.Column, -amount.Value);
            }

            if (_firstRate >= 0)
            {
                Program.Put(_firstRate + block.Index, amount.Column, amount.Value / block.Hours);
            }
        }
    }

    private void Add(Term amount)
    {
        Program.Put(_balance, amount.Column, amount.Value * _retention.OfFlows);
        if (_below is not null)
        {
            Program.Put(_below._balance, amount.Column, -amount.Value * _below._retention.OfFlows);
        }
    }

    private void AddLevelBefore(int period, double unit)
    {
        if (_storage.Range == 0)
        {
            Program.PutConstant(_balance, _storage.Min.Min * _retention.OfLevel);
            return;
        }

        var lower = period < 0 ? _storage.Initial : _storage.Min[period];
        var upper = period < 0 ? _storage.Initial : _storage.Max[period];
        var before = _stage.Column(lower, upper, 0, unit);
        Program.Put(_balance, before, _retention.OfLevel);
        _stage.Model.States.Add(new(before, _level, _balance, _storage.Initial, lower, upper, _retention.OfLevel));
    }

    // Eq. 18: a row for each block ties its rate to the stage's. Returns the first.
    private int AddOneRate()
    {
        var most =
            (_storage.StandingLoss == 0 ? _storage.Range : _storage.Max.Max / _retention.OfFlows)
            / _stage.Horizon.StageHours;
        var rate = _stage.Column(-most, most, 0, _stage.Scales.Gas);
        var first = Program.Rows.Length;
        for (var block = 0; block < _stage.Horizon.Blocks; block++)
        {
            Program.AddRow(0, 0, new Term(rate, -1));
        }

        return first;
    }

    // Eq. 17. Returns the column of the spill, in m³/s.
    private int AddRiver(Series inflow)
    {
        var seconds = _stage.Horizon.StageHours * 3600;
        var spill = _stage.Column(
            0,
            double.PositiveInfinity,
            _storage.SpillCost * seconds,
            _stage.Scales.Power / (_storage.Energy * 3600)
        );
        var mean = _stage.Mean(inflow);
        Program.PutConstant(_balance, mean * seconds * _retention.OfFlows);
        _stage.Model.Rivers.Add(new(_storage.Name, _balance, seconds * _retention.OfFlows, mean));
        Add(new Term(spill, -seconds));
        return spill;
    }

    // The value is what one more unit in the store would save, not discounted.
    private void Report(int spill)
    {
        var inflow = _storage.Inflow is null ? 0 : _stage.Mean(_storage.Inflow);
        var discount = _stage.Model.Discount;
        string[] columns = [_storage.Good.Level, _storage.Good.Value];
        double[] Read(StageSolution solution) => [solution.Values[_level], solution.Duals[_balance] / discount];

        _stage
            .Model.Readings[^1]
            .Add(
                spill < 0
                    ? new(_storage.Table, ["asset"], [_storage.Name], columns, Read)
                    : new(
                        _storage.Table,
                        ["asset"],
                        [_storage.Name],
                        ["inflow_m3_s", "spilled_m3_s", .. columns],
                        solution => [inflow, solution.Values[spill], .. Read(solution)]
                    )
            );
    }
}
