namespace IesActors.Optimization.Decomposing;

/// <summary>Where the method stands after a round.</summary>
/// <param name="Lower">No solution costs less.</param>
/// <param name="Upper">The cost of the best solution so far, which is infinite until there is one.</param>
/// <param name="Distance">The share between the cuts' promise and the best point with its penalties, which shrinks from the start.</param>
internal sealed record Round(double Lower, double Upper, double Distance);

/// <summary>
/// Solves a split program by Benders cuts, one for each block and round. Whole numbers are relaxed at first. The master then
/// chooses them by its cuts, and each choice is solved with them fixed (Pecci and Jenkins, arXiv 2403.02559).
/// </summary>
/// <param name="parts">The program.</param>
/// <param name="host">Solves its blocks. The result does not depend on where.</param>
/// <param name="gap">It stops once its cost is proven to be within this share of the least.</param>
/// <param name="workers">Solve the master.</param>
/// <param name="cancel">Ends it at once.</param>
internal sealed class Benders(Decomposed parts, IBlockHost host, double gap, Workers workers, CancellationToken cancel)
    : IDisposable
{
    // The next point must promise the bound, and this share of the gap.
    private const double LevelShare = 0.4;

    private const int MostRounds = 600;
    private const int MostChoices = 30;
    private const double HighestSeverity = 1e7;

    // Broken rows are rounding if, at their first prices, they are worth less than this share of the cost.
    private const double Rounding = 1e-9;

    private BendersState _state = null!;
    private Master? _master;

    /// <summary>Hears the rounds so far, after each.</summary>
    public Action<IReadOnlyList<Round>>? Report { get; init; }

    /// <summary>Is called between the rounds, where it may ask for the state.</summary>
    public Func<Func<BendersState>, Task>? Pause { get; init; }

    /// <summary>Null if the method does not settle, which it does not on a program without a solution.</summary>
    /// <param name="earlier">A state to go on from.</param>
    public async Task<ProvenSolution?> Solve(BendersState? earlier = null)
    {
        _state = earlier
            ?? new()
            {
                Starts = Array.ConvertAll(parts.Blocks, _ => new BlockStart()),
                Point = await workers.Run(() => Master.StartOf(parts, cancel)),
            };
        _master = earlier?.Master is { } master ? await workers.Run(() => new Master(parts, master)) : null;
        _state.Relaxed ??= await Descend(cutoff: double.PositiveInfinity);
        if (_state.Relaxed is not { } relaxed)
        {
            return null;
        }

        var best = _master!.HasIntegers ? await ChooseIntegers(relaxed) : relaxed;
        return best is not null && await SolveBlocks(best.Point, wantsValues: true) is { } answers
            ? new(parts.Values(best.Point, answers), best.Duals, Math.Max(relaxed.Bound, _state.IntegerBound))
            : null;
    }

    public void Dispose() => _master?.Dispose();

    private double Allowance(double cost) => gap * Math.Max(Math.Abs(cost), 1e-9);

    private async Task<Descent?> ChooseIntegers(Descent relaxed)
    {
        while (_state.Point is not null || (_state.Tried.Count < MostChoices && await FixNextChoice(relaxed)))
        {
            var cutoff = _state.Incumbent?.Cost ?? double.PositiveInfinity;
            if (await Descend(cutoff) is { } found && found.Cost < cutoff)
            {
                _state.Incumbent = found;
            }
        }

        return _state.Incumbent;
    }

    // False if no choice is left that could be better.
    private async Task<bool> FixNextChoice(Descent relaxed)
    {
        var allowance = Allowance(relaxed.Cost);
        var (point, proven) = await workers.Run(() => _master!.FixBestIntegers(allowance / 10, cancel));
        _state.IntegerBound = Math.Max(_state.IntegerBound, proven);
        if (
            point is null
            || Math.Max(relaxed.Bound, _state.IntegerBound) >= _state.Incumbent?.Cost - allowance
            || _state.Tried.Exists(tried => tried.SequenceEqual(_master!.FixedIntegers!))
        )
        {
            return false;
        }

        _state.Tried.Add(_master!.FixedIntegers!);
        _state.Point = point;
        return true;
    }

    private async Task<Descent?> Descend(double cutoff)
    {
        Descent? found = null;
        while (
            _state.Point is { } point
            && _state.Rounds.Count < MostRounds
            && _state.Severity <= HighestSeverity
            && await SolveBlocks(point, wantsValues: false) is { } answers
        )
        {
            var cuts = Array.ConvertAll(answers, answer => answer.Cut);
            var centre = Judge(point, cuts);
            var bound = await workers.Run(() => AddCuts(point, cuts));
            Tell(bound, centre);

            // Half of the gap is left for whole numbers. Without any, it brings the point nearer to the optimum, where the cost is flat.
            var allowance = Allowance(centre.Cost) / 2;
            if (_state.Best is { } best && best.Cost - bound <= allowance)
            {
                found = new(best.Point, best.Cost, bound, parts.Duals(_master!.Proof));
                break;
            }

            if (bound >= cutoff - allowance)
            {
                break;
            }

            _state.Point = await workers.Run(() => NextPoint(centre, bound, allowance));
            await (Pause?.Invoke(() => _state with { Master = _master!.State() }) ?? Task.CompletedTask);
        }

        _state.Point = null;
        _state.Centre = null;
        _state.Best = null;
        return found;
    }

    // Returns the centre.
    private Trial Judge(double[] point, BlockCut[] cuts)
    {
        var penalties = cuts.Sum(cut => cut.Penalties);
        var cost = parts.Master.CostOf(point) + cuts.Sum(cut => cut.Cost) - penalties;
        var trial = new Trial(point, cost, penalties / _state.Severity);
        if (trial.Breach <= Rounding * Math.Abs(cost) && !(_state.Best?.Cost <= cost))
        {
            _state.Best = trial;
        }

        if (_state.Centre is null || trial.CostAt(_state.Severity) < _state.Centre.CostAt(_state.Severity))
        {
            _state.Centre = trial;
        }

        return _state.Centre;
    }

    private double[]? NextPoint(Trial centre, double bound, double allowance)
    {
        if (centre.CostAt(_state.Severity) - bound <= allowance / 2)
        {
            // Breaking rows pays. Higher penalties only raise the blocks' costs, so the cuts still hold.
            _state.Severity *= 4;
            centre = _state.Best is { } best && best.Cost < centre.CostAt(_state.Severity) ? best : centre;
            _state.Centre = centre;
        }

        var cost = centre.CostAt(_state.Severity);
        var level = double.IsFinite(bound) ? bound + (LevelShare * (cost - bound)) : cost - Math.Abs(cost);
        var point = _master!.Nearest(centre.Point, level, cancel) ?? (double.IsFinite(bound) ? _master.Lowest : null);
        _master.EndRound();
        return point;
    }

    // With whole numbers relaxed, a point is no solution. With them fixed, a bound holds for that choice alone.
    private void Tell(double bound, Trial centre)
    {
        var last = _state.Rounds.LastOrDefault(new Round(double.NegativeInfinity, double.PositiveInfinity, 1));
        var isFixed = _master!.FixedIntegers is not null;
        var cost = centre.CostAt(_state.Severity);
        _state.Rounds.Add(
            new(
                isFixed ? last.Lower : Math.Max(last.Lower, bound),
                _state.Best is { } best && (isFixed || !_master.HasIntegers)
                    ? Math.Min(last.Upper, best.Cost)
                    : last.Upper,
                (cost - bound) / Math.Abs(cost)
            )
        );
        Report?.Invoke(_state.Rounds);
    }

    private async Task<BlockAnswer[]?> SolveBlocks(double[] point, bool wantsValues)
    {
        BlockTask TaskOf(PlacedBlock block, BlockStart start) =>
            new(Array.ConvertAll(block.Shared, column => point[column]), _state.Severity, start, wantsValues);

        var answers = await host.Solve([.. parts.Blocks.Zip(_state.Starts, TaskOf)]);
        foreach (var (block, answer) in answers.Index())
        {
            _state.Starts[block] = answer?.Next ?? new BlockStart(IsSoftThroughout: true);
        }

        return answers.Contains(null) ? null : [.. answers.OfType<BlockAnswer>()];
    }

    private double AddCuts(double[] point, BlockCut[] cuts)
    {
        _master ??= new Master(
            parts,
            typicalCost: (Math.Abs(parts.Master.CostOf(point)) / parts.Blocks.Length)
                + cuts.Average(cut => Math.Abs(cut.Cost - cut.Penalties))
        );
        foreach (var (block, cut) in cuts.Index())
        {
            _master.Add(block, cut, point);
        }

        return _master.Bound(cancel);
    }
}
