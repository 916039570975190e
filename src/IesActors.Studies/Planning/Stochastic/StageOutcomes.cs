using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace IesActors.Studies.Planning.Stochastic;

/// <summary>
/// What a coordinator needs to know of a stage's outcomes. Equal ones are merged: Merged gives the place of each in Chances.
/// The fingerprint changes with anything that would make a cut invalid. Start owes nothing to any cut.
/// </summary>
internal sealed record OutcomeFacts(
    double[] Chances,
    int[] Merged,
    string[] States,
    string[] Stores,
    string[] Traces,
    string Fingerprint,
    bool HasSegments,
    GroupLimits[] Groups,
    int? Unsolvable = null,
    WarmStart? Start = null
);

/// <summary>The bounds and costs in which a stage's outcomes differ, so that one solver serves them all.</summary>
internal sealed class StageOutcomes
{
    private readonly int[] _columns;
    private readonly int[] _rows;
    private readonly List<Variation> _distinct = [];

    /// <summary>Adds to the program a column for each autoregressive inflow: its ratio to its mean, less 1.</summary>
    public StageOutcomes(OutcomeSet set, int stage, StageModel model, LinearProgram program)
    {
        var models = Array.ConvertAll(set.Cases, system => StageBuilder.Build(system, stage));
        if (!models.All(other => other.Program.HasMatrixOf(model.Program)))
        {
            throw new InputException(
                set.Base.Sections.Where("uncertainty"),
                $"SDDP lets a draw change limits, demands, inflows and prices, but in stage {stage + 1} one changes the equations themselves, as by opening a line or closing a store. Keep its factor above zero."
            );
        }

        _columns =
        [
            .. Enumerable
                .Range(0, program.Columns.Length)
                .Where(i =>
                    models.Any(other => Numbers(other.Program.Columns[i]) != Numbers(model.Program.Columns[i]))
                ),
        ];
        _rows =
        [
            .. Enumerable
                .Range(0, program.Rows.Length)
                .Where(i => models.Any(other => other.Program.Rows[i] != model.Program.Rows[i])),
        ];
        Starts =
        [
            .. model.States.Select(
                (_, i) => (models.Min(other => other.States[i].Lower), models.Max(other => other.States[i].Upper))
            ),
        ];
        InflowColumns =
        [
            .. set.Inflows.Select(inflow =>
                AddInflow(set, model, program, inflow.Reservoir, inflow.Model.Means[stage])
            ),
        ];

        var merged = new int[models.Length];
        var chances = new List<double>();
        foreach (var (k, other) in models.Index())
        {
            var variation = new Variation(
                k,
                Array.ConvertAll(_columns, i => Numbers(other.Program.Columns[i])),
                Array.ConvertAll(_rows, i => other.Program.Rows[i]),
                [.. set.Inflows.Select(inflow => inflow.Model.Step(stage, set.YearOf(inflow.Source, k, stage)))]
            );
            if ((merged[k] = _distinct.FindIndex(variation.SameAs)) < 0)
            {
                merged[k] = _distinct.Count;
                _distinct.Add(variation);
                chances.Add(0);
            }

            chances[merged[k]] += set.Chances[k];
        }

        Groups = StoreGroup.Of(set.Base, model, program);
        PriceCeiling = models.Max(other => other.PriceCeiling);
        string[] states =
        [
            .. model.States.Select(state => StageFigures.StoreName(set.Base, model, state)),
            .. set.Inflows.Select(inflow => $"{inflow.Reservoir}.inflow_anomaly"),
        ];
        Facts = new(
            [.. chances],
            merged,
            states,
            Trajectory.StoresOf(model),
            [.. StageFigures.Traces(set.Base, model).Select(trace => trace.Name)],
            Fingerprint(program, [.. chances]),
            program.Curves.Count > 0,
            Array.ConvertAll(Groups, group => group.Limits(models, set.Chances))
        );
    }

    public OutcomeFacts Facts { get; }

    public StoreGroup[] Groups { get; }

    public int[] InflowColumns { get; }

    public double PriceCeiling { get; }

    /// <summary>The widest range in which each store may start.</summary>
    public (double Lower, double Upper)[] Starts { get; }

    public int CaseOf(int outcome) => _distinct[outcome].Case;

    public void Apply(Solver solver, int outcome)
    {
        foreach (var (column, (lower, upper, cost)) in _columns.Zip(_distinct[outcome].Columns))
        {
            solver.SetBounds(column, lower, upper);
            solver.SetCost(column, cost);
        }

        foreach (var (row, bounds) in _rows.Zip(_distinct[outcome].Rows))
        {
            solver.SetRow(row, bounds);
        }
    }

    public void SetInflows(Solver solver, int outcome, ReadOnlySpan<double> anomaliesBefore)
    {
        foreach (var (i, (constant, slope)) in _distinct[outcome].Inflows.Index())
        {
            var anomaly = constant + (slope * (1 + anomaliesBefore[i])) - 1;
            solver.SetBounds(InflowColumns[i], anomaly, anomaly);
        }
    }

    /// <summary>Of the objective, by the anomalies of the stage before.</summary>
    public IEnumerable<double> InflowSlopes(Solver solver, int outcome) =>
        InflowColumns.Zip(_distinct[outcome].Inflows, (column, step) => solver.ReducedCosts[column] * step.Slope);

    private static (double Lower, double Upper, double Cost) Numbers(Column column) =>
        (column.Lower, column.Upper, column.Cost);

    private static int AddInflow(OutcomeSet set, StageModel model, LinearProgram program, string reservoir, double mean)
    {
        var column = program.AddColumn(-1, double.PositiveInfinity, 0, unit: 0.1);
        program.Put(
            model.SoftRows.Find(soft => soft.Kind == SoftKind.Store && soft.Name == reservoir).Row,
            column,
            mean * 3600 * ((StageHorizon)set.Base.Horizon).StageHours
        );
        return column;
    }

    private string Fingerprint(LinearProgram program, double[] chances)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        void Add<T>(ReadOnlySpan<T> values)
            where T : struct => hash.AppendData(MemoryMarshal.AsBytes(values));
        Add(program.Entries);
        Add<Row>(program.Rows);
        Add<(double, double, double)>(Array.ConvertAll(program.Columns.ToArray(), Numbers));
        Add<int>([.. _columns, .. _rows]);
        Add<double>(chances);
        foreach (var variation in _distinct)
        {
            Add<(double, double, double)>(variation.Columns);
            Add<Row>(variation.Rows);
            Add<(double, double)>(variation.Inflows);
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    private sealed record Variation(
        int Case,
        (double Lower, double Upper, double Cost)[] Columns,
        Row[] Rows,
        (double Constant, double Slope)[] Inflows
    )
    {
        public bool SameAs(Variation other) =>
            Rows.SequenceEqual(other.Rows)
            && Columns.SequenceEqual(other.Columns)
            && Inflows.SequenceEqual(other.Inflows);
    }
}
