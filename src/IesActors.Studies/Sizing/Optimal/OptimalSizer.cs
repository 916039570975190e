using IesActors.Input.Documents;
using IesActors.Studies.Scenarios;

namespace IesActors.Studies.Sizing.Optimal;

/// <summary>Finds the design of least annual cost, with its sizes as variables of one linear dispatch over the whole run.</summary>
internal sealed class OptimalSizer(SizingProblem problem, long seed, Action<Progress>? report, CancellationToken cancel)
{
    private readonly VariableSize[] _sizes = VariablesOf(problem);

    /// <summary>Refuses what this method cannot do.</summary>
    public static void Check(SizingProblem problem)
    {
        var problems = new Problems();
        var settings = problem.Settings;
        if (problem.Study != Study.Simulate || problem.Base.PolicyFile is not null)
        {
            settings.Reject(problems, "method", "'optimal' sizes a run of steps by itself. Give the case a 'time', and no policy or 'study: plan'.");
            problems.ThrowIfAny();
        }

        foreach (var limit in problem.Limits.Where(limit => !Array.Exists(RunFigure.All, figure => figure.Path == limit.Name)))
        {
            var known = string.Join(", ", RunFigure.All.Select(figure => figure.Path));
            limit.Reject(problems, null, $"'method: optimal' can limit only {known}. Use 'method: swarm' for other figures.");
        }

        var sizes = VariablesOf(problem);
        var operation = new Operation(Load(problem, TopOf(problem, sizes)), sizes);
        foreach (var (size, _) in sizes.Zip(operation.Multiples).Where(size => !operation.Window.Uses(size.Second) || size.First.Least < 0))
        {
            problems.Add(
                ((MapNode)settings.Vary!)[size.Axis.Path]!.Where,
                $"size.vary: {size.Axis.Path} is no size that the limits of a linear program are in proportion to. "
                    + "Vary a capacity, a rating, a volume or a farm's units, or use 'method: swarm'."
            );
        }

        problems.ThrowIfAny();
    }

    /// <exception cref="NoSolutionException">No design keeps the limits.</exception>
    public OptimalDesign Solve()
    {
        report?.Invoke(new(0, "choosing the sizes"));
        var capital = new CapitalTerms(_sizes, raised => Load(problem, TopOf(problem, raised)));
        var expansion = new ExpansionProgram(Scenarios(TopOf(problem, _sizes)), _sizes, capital, problem.Limits);
        var solution = WholeSolve.Of(expansion.Program, problem.Settings.Gap, cancel) ?? throw Infeasible();
        var design = TopOf(problem, []);
        foreach (var (size, column) in _sizes.Zip(expansion.Multiples))
        {
            design[size.Place] = size.ValueOf(solution.Values[column]);
        }

        var built = Scenarios(design);
        var runs = built.Select((system, i) => expansion.PartOf(i, solution.Values, solution.Duals).Figures(system));
        var best = new OptimalDesign(problem, design, [.. runs], solution.Bound);
        report?.Invoke(new(0.8, $"cost {best.Cost:N0}, bound {solution.Bound:N0}"));
        best.Confirm(RunsAsBuilt(design, built));
        return best;
    }

    private static VariableSize[] VariablesOf(SizingProblem problem) =>
        [.. problem.Axes.Select((axis, place) => new VariableSize(axis, place)).Where(size => size.Axis.From < size.Axis.To)];

    // The design with some sizes at the top of their ranges, and the others at the bottom.
    private static double[] TopOf(SizingProblem problem, IEnumerable<VariableSize> sizes)
    {
        var design = Array.ConvertAll(problem.Axes, axis => axis.From);
        foreach (var size in sizes)
        {
            design[size.Place] = size.Axis.To;
        }

        return design;
    }

    private static MapNode Document(SizingProblem problem, double[] design) =>
        NodePath.Set(problem.Document(design), "dispatch.method", new ScalarNode(problem.Source.Document.Where, "optimal"));

    private static Case Load(SizingProblem problem, double[] design) =>
        problem.Source.Load(Study.Simulate, Document(problem, design));

    private List<Case> Scenarios(double[] design)
    {
        var designed = Load(problem, design);
        if (problem.Scenarios == 0)
        {
            return [designed];
        }

        var uncertainty = new Uncertainty(problem.Source, Study.Simulate);
        var document = Document(problem, design);
        return
        [
            .. Enumerable
                .Range(1, problem.Scenarios)
                .Select(number => problem.Source.Load(Study.Simulate, document, uncertainty.Draw(seed, number, designed.Horizon), designed)),
        ];
    }

    // The same program with the sizes as constants. It shows if some limit was not in proportion to its size after all.
    private Summary[]? RunsAsBuilt(double[] design, List<Case> built)
    {
        var asBuilt = new ExpansionProgram(built, [], new CapitalTerms([], _ => Load(problem, design)), problem.Limits);
        return WholeSolve.Of(asBuilt.Program, gap: 0, cancel) is { } solution
            ? [.. built.Select((system, i) => asBuilt.PartOf(i, solution.Values, solution.Duals).Figures(system))]
            : null;
    }

    private NoSolutionException Infeasible()
    {
        List<string> remedies = ["widen the ranges under 'size.vary'"];
        remedies.AddRange(problem.Limits.Select(limit => $"relax the limit on {limit.Name}"));
        remedies.AddRange(problem.Base.Carbon.Cap is null ? [] : ["raise 'carbon.cap'"]);
        remedies.AddRange(problem.Base.Power.Settings.ShortageCost is null ? ["give a 'power.shortage_cost'"] : []);
        return new(
            $"No design within the ranges has a feasible dispatch. To find one, {string.Join(", or ", remedies)}. "
                + "A simulation of the largest design names the balance or store that fails."
        );
    }
}
