namespace IesActors.Studies.Sizing;

/// <summary>A judged design. Miss is zero if it keeps every limit, and Score is lower for a better objective.</summary>
internal sealed record Candidate(double[] Design, Evaluation Result, double Miss, double Score)
{
    public bool Beats(Candidate? other) =>
        other is null || (Miss != other.Miss ? Miss < other.Miss : Score < other.Score);
}

/// <summary>Judged designs, in the order of the search.</summary>
internal sealed record CandidateBatch(string Phase, DesignOrder Order, Evaluation[] Results);

/// <summary>Judges designs for a search, each once, and keeps the best.</summary>
internal sealed class Candidates(SizingProblem problem, Func<string, DesignOrder, Task<Evaluation[]>> evaluate)
{
    private readonly Dictionary<string, Candidate> _known = [];

    public Candidate? Best { get; private set; }

    public int Count { get; private set; }

    public int Feasible { get; private set; }

    public int Failed { get; private set; }

    public static Candidate Rate(SizingProblem problem, double[] design, Evaluation result) =>
        result.Failure is not null || double.IsNaN(result.Figures[0])
            ? new(design, result, double.PositiveInfinity, double.PositiveInfinity)
            : new(
                design,
                result,
                problem.Limits.Select((limit, i) => limit.Miss(result.Figures[i + 1])).Sum(),
                problem.Settings.Maximize is null ? result.Figures[0] : -result.Figures[0]
            );

    /// <summary>For designs that cannot come again.</summary>
    public async Task<Candidate[]> JudgeNew(string phase, double[][] designs)
    {
        var judged = designs
            .Zip(designs.Length > 0 ? await evaluate(phase, new(designs)) : [], (design, result) =>
                Rate(problem, design, result)
            )
            .ToArray();
        foreach (var candidate in judged)
        {
            Best = candidate.Beats(Best) ? candidate : Best;
            (Count, Feasible, Failed) = (
                Count + 1,
                Feasible + (candidate.Miss == 0 ? 1 : 0),
                Failed + (candidate.Result.Failure is null ? 0 : 1)
            );
        }

        return judged;
    }

    public async Task<Candidate[]> Judge(string phase, IEnumerable<double[]> designs)
    {
        static string Key(double[] design) => string.Join(' ', design);
        var asked = designs.ToArray();
        foreach (
            var candidate in await JudgeNew(
                phase,
                [.. asked.DistinctBy(Key).Where(design => !_known.ContainsKey(Key(design)))]
            )
        )
        {
            _known[Key(candidate.Design)] = candidate;
        }

        return Array.ConvertAll(asked, design => _known[Key(design)]);
    }
}

/// <summary>Streams candidates.csv.</summary>
internal sealed class CandidateTable(RunFolder folder, SizingProblem problem) : IDisposable
{
    private readonly CsvTable _table = folder.Table(
        "candidates.csv",
        [
            "candidate",
            "phase",
            "status",
            "cause",
            .. problem.Axes.Select(axis => axis.Key),
            "objective",
            .. problem.Limits.Select(limit => limit.Name),
        ]
    );

    private int _count;

    public void Write(CandidateBatch batch)
    {
        foreach (
            var (design, result) in batch.Order is { Sweep: null, WantsSummary: false }
                ? batch.Order.Designs.Zip(batch.Results)
                : []
        )
        {
            var status =
                result.Failure is not null ? "failed"
                : Candidates.Rate(problem, design, result).Miss > 0 ? "infeasible"
                : "ok";
            _table.Add([$"{++_count}", batch.Phase, status, result.Failure ?? ""], [.. design, .. result.Figures]);
        }
    }

    public void Dispose() => _table.Dispose();
}
