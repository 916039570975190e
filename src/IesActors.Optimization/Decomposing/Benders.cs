namespace IesActors.Optimization.Decomposing;

/// <summary>
/// Solves a split program by Benders cuts, one for each block and round. Whole numbers are relaxed at first. The master then
/// chooses them by its cuts, and each choice is solved with them fixed (Pecci and Jenkins, arXiv 2403.02559).
/// </summary>
/// <param name="split">The program.</param>
/// <param name="gap">It stops once its cost is proven to be within this share of the least.</param>
/// <param name="workers">The result does not depend on how they share the jobs out.</param>
/// <param name="cancel">Ends it at once.</param>
internal sealed class Benders(Split split, double gap, Workers workers, CancellationToken cancel) : IDisposable
{
    // The next point must promise the bound, and this share of the gap.
    private const double LevelShare = 0.4;

    private const int MostRounds = 600;
    private const int MostChoices = 30;
    private const double HighestSeverity = 1e7;

    // Broken rows are rounding if, at their first prices, they are worth less than this share of the cost.
    private const double Rounding = 1e-9;

    private readonly Block[] _blocks = [.. split.Parts.Select((_, index) => new Block(split, index))];
    private readonly LinearProgram _own = split.MasterProgram();
    private Master? _master;
    private double _severity = 1;
    private int _rounds;

    /// <summary>Hears the bound, and the least cost so far, after each round.</summary>
    public Action<double, double>? Report { get; init; }

    /// <summary>Null if the method does not settle, which it does not on a program without a solution.</summary>
    public async Task<ProvenSolution?> Solve()
    {
        var start = await workers.Run(() => Master.StartOf(_own, split.Reaches(), cancel));
        if (start is null || await Descend(start, cutoff: double.PositiveInfinity) is not { } relaxed)
        {
            return null;
        }

        var (best, bound) = _master!.HasIntegers ? await ChooseIntegers(relaxed) : (relaxed, relaxed.Bound);
        return best is null || await Try(best.Point) is null ? null : new(ValuesAt(best.Point), best.Duals, bound);
    }

    public void Dispose()
    {
        _master?.Dispose();
        Array.ForEach(_blocks, block => block.Dispose());
    }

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
            Report?.Invoke(bound, best?.Cost ?? double.PositiveInfinity);

            // Half of the gap is left for whole numbers. Without any, it brings the point nearer to the optimum, where the cost is flat.
            var allowance = Allowance(centre.Cost) / 2;
            if (best is not null && best.Cost - bound <= allowance)
            {
                return new(best.Point, best.Cost, bound, ProofDuals());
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

    private async Task<Trial?> Try(double[] point)
    {
        var cuts = await workers.Each(_blocks, (block, _) => block.Solve(point, _severity, cancel));
        BlockCut[] found = [.. cuts.OfType<BlockCut>()];
        var penalties = found.Sum(cut => cut.Penalties);
        var cost = _own.CostOf(point) + found.Sum(cut => cut.Cost) - penalties;
        return found.Length < cuts.Length ? null : new(point, cost, penalties / _severity, found);
    }

    private double AddCuts(Trial trial)
    {
        _master ??= new Master(
            _own,
            Array.ConvertAll(_blocks, block => block.Floor),
            typicalCost: (Math.Abs(_own.CostOf(trial.Point)) / _blocks.Length)
                + trial.Cuts.Average(cut => Math.Abs(cut.Cost - cut.Penalties)),
            split.Reaches()
        );
        foreach (var (block, cut) in trial.Cuts.Index())
        {
            _master.Add(block, cut, trial.Point);
        }

        return _master.Bound(cancel);
    }

    // One solve's duals suit only its own point. Weighed as their cuts are, they prove the bound, and so are prices of the whole.
    private double[] ProofDuals()
    {
        var duals = new double[split.Whole.Rows.Length];
        foreach (var (block, cut, weight) in _master!.Proof)
        {
            foreach (var (place, row) in _blocks[block].KeptRows.Index())
            {
                duals[row] += weight * cut.Duals[place];
            }
        }

        return duals;
    }

    // The blocks must have been solved at the point.
    private double[] ValuesAt(double[] point)
    {
        var values = new double[split.Whole.Columns.Length];
        foreach (var (place, column) in split.MasterColumns.Index())
        {
            values[column] = point[place];
        }

        Array.ForEach(_blocks, block => block.CopyValuesTo(values));
        return values;
    }

    /// <summary>A point with its cost, and what its broken rows are worth at their first prices.</summary>
    private sealed record Trial(double[] Point, double Cost, double Breach, BlockCut[] Cuts)
    {
        public double CostAt(double severity) => Cost + (severity * Breach);
    }

    private sealed record Descent(double[] Point, double Cost, double Bound, double[] Duals);
}
