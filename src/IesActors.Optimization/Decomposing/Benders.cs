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

    private readonly BlockStart[] _starts = Array.ConvertAll(parts.Blocks, _ => new BlockStart());
    private Master? _master;
    private double _severity = 1;
    private int _rounds;
    private Round _last = new(double.NegativeInfinity, double.PositiveInfinity, 1);

    public Action<Round>? Report { get; init; }

    /// <summary>Null if the method does not settle, which it does not on a program without a solution.</summary>
    public async Task<ProvenSolution?> Solve()
    {
        var start = await workers.Run(() => Master.StartOf(parts.Master, parts.Reaches, cancel));
        if (start is null || await Descend(start, cutoff: double.PositiveInfinity) is not { } relaxed)
        {
            return null;
        }

        var (best, bound) = _master!.HasIntegers ? await ChooseIntegers(relaxed) : (relaxed, relaxed.Bound);
        return best is not null && await SolveBlocks(best.Point, wantsValues: true) is { } answers
            ? new(parts.Values(best.Point, answers), best.Duals, bound)
            : null;
    }

    public void Dispose() => _master?.Dispose();

    private double Allowance(double cost) => gap * Math.Max(Math.Abs(cost), 1e-9);

    private async Task<(Descent? Best, double Bound)> ChooseIntegers(Descent relaxed)
    {
        Descent? best = null;
        var bound = relaxed.Bound;
        var tried = new HashSet<string>();
        for (var choice = 0; choice < MostChoices; choice++)
        {
            var (point, proven) = await workers.Run(() =>
                _master!.FixBestIntegers(Allowance(relaxed.Cost) / 10, cancel)
            );
            bound = Math.Max(bound, proven);
            if (point is null || bound >= best?.Cost - Allowance(relaxed.Cost) || !tried.Add(_master!.FixedIntegers))
            {
                break;
            }

            var found = await Descend(point, cutoff: best?.Cost ?? double.PositiveInfinity);
            best = found is not null && (best is null || found.Cost < best.Cost) ? found : best;
        }

        return (best, bound);
    }

    // The centre is the best point by the cost with its penalties. Only one that breaks no row can be the answer.
    private async Task<Descent?> Descend(double[] point, double cutoff)
    {
        Trial? centre = null;
        Trial? best = null;
        while (_rounds++ < MostRounds && _severity <= HighestSeverity && await Try(point) is { } trial)
        {
            centre = centre is not null && centre.CostAt(_severity) <= trial.CostAt(_severity) ? centre : trial;
            best = trial.Breach > Rounding * Math.Abs(trial.Cost) || best?.Cost <= trial.Cost ? best : trial;
            var bound = await workers.Run(() => AddCuts(trial));
            Tell(bound, best, centre);

            // Half of the gap is left for whole numbers. Without any, it brings the point nearer to the optimum, where the cost is flat.
            var allowance = Allowance(centre.Cost) / 2;
            if (best is not null && best.Cost - bound <= allowance)
            {
                return new(best.Point, best.Cost, bound, parts.Duals(_master!.Proof));
            }

            if (bound >= cutoff - allowance)
            {
                break;
            }

            if (centre.CostAt(_severity) - bound <= allowance / 2)
            {
                // Breaking rows pays. Higher penalties only raise the blocks' costs, so the cuts still hold.
                _severity *= 4;
                centre = best is not null && best.Cost < centre.CostAt(_severity) ? best : centre;
            }

            var cost = centre.CostAt(_severity);
            var level = double.IsFinite(bound) ? bound + (LevelShare * (cost - bound)) : cost - Math.Abs(cost);
            point = await workers.Run(() => _master!.Nearest(centre.Point, level, cancel) ?? _master.Lowest);
        }

        return null;
    }

    // With whole numbers relaxed, a point is no solution. With them fixed, a bound holds for that choice alone.
    private void Tell(double bound, Trial? best, Trial centre)
    {
        var isFixed = _master!.FixedIntegers.Length > 0;
        var isSolution = best is not null && (isFixed || !_master.HasIntegers);
        _last = new(
            isFixed ? _last.Lower : Math.Max(_last.Lower, bound),
            isSolution ? Math.Min(_last.Upper, best!.Cost) : _last.Upper,
            (centre.CostAt(_severity) - bound) / Math.Abs(centre.CostAt(_severity))
        );
        Report?.Invoke(_last);
    }

    private async Task<Trial?> Try(double[] point)
    {
        if (await SolveBlocks(point, wantsValues: false) is not { } answers)
        {
            return null;
        }

        var cuts = Array.ConvertAll(answers, answer => answer.Cut);
        var penalties = cuts.Sum(cut => cut.Penalties);
        var cost = parts.Master.CostOf(point) + cuts.Sum(cut => cut.Cost) - penalties;
        return new(point, cost, penalties / _severity, cuts);
    }

    private async Task<BlockAnswer[]?> SolveBlocks(double[] point, bool wantsValues)
    {
        BlockTask TaskOf(PlacedBlock block, BlockStart start) =>
            new(Array.ConvertAll(block.Shared, column => point[column]), _severity, start, wantsValues);

        var answers = await host.Solve([.. parts.Blocks.Zip(_starts, TaskOf)]);
        foreach (var (block, answer) in answers.Index())
        {
            _starts[block] = answer?.Next ?? new BlockStart(IsSoftThroughout: true);
        }

        return answers.Contains(null) ? null : [.. answers.OfType<BlockAnswer>()];
    }

    private double AddCuts(Trial trial)
    {
        _master ??= new Master(
            parts.Master,
            Array.ConvertAll(parts.Blocks, placed => placed.Block.Floor()),
            typicalCost: (Math.Abs(parts.Master.CostOf(trial.Point)) / parts.Blocks.Length)
                + trial.Cuts.Average(cut => Math.Abs(cut.Cost - cut.Penalties)),
            parts.Reaches
        );
        foreach (var (block, cut) in trial.Cuts.Index())
        {
            _master.Add(block, parts.Blocks[block].Shared, cut, trial.Point);
        }

        return _master.Bound(cancel);
    }

    /// <summary>A point with its cost, and what its broken rows are worth at their first prices.</summary>
    private sealed record Trial(double[] Point, double Cost, double Breach, BlockCut[] Cuts)
    {
        public double CostAt(double severity) => Cost + (severity * Breach);
    }

    private sealed record Descent(double[] Point, double Cost, double Bound, double[] Duals);
}
