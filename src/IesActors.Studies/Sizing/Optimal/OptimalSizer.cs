using IesActors.Input.Documents;
using IesActors.Optimization.Decomposing;
using IesActors.Studies.Scenarios;

namespace IesActors.Studies.Sizing.Optimal;

/// <summary>Finds the design of least annual cost, with its sizes as variables of one linear dispatch over the whole run.</summary>
internal sealed class OptimalSizer(SizingProblem problem, long seed, Workers workers, CancellationToken cancel)
{
    private const int MostWidenings = 4;
    private const double Widening = 30;

    private ExpansionSolver _solver = null!;
    private Progress _progress = new(0, "choosing the sizes");

    public Action<Progress>? Report { get; init; }

    /// <summary>Where the blocks of a decomposition are solved. Null leaves them to the workers.</summary>
    public Func<Block[], IBlockHost>? Host { get; init; }

    /// <summary>Null leaves the choice to the program's size.</summary>
    public bool? Decomposes { get; init; }

    public ICheckpoints Checkpoints { get; init; } = NoCheckpoints.Instance;

    /// <summary>Refuses what this method cannot do.</summary>
    public static void Check(SizingProblem problem)
    {
        var problems = new Problems();
        var settings = problem.Settings;
        if (problem.Study != Study.Simulate || problem.Base.PolicyFile is not null)
        {
            settings.Reject(
                problems,
                "method",
                "'optimal' sizes a run of steps by itself. Give the case a 'time', and no policy or 'study: plan'."
            );
            problems.ThrowIfAny();
        }

        foreach (
            var limit in problem.Limits.Where(limit =>
                !Array.Exists(RunFigure.All, figure => figure.Path == limit.Name)
            )
        )
        {
            var known = string.Join(", ", RunFigure.All.Select(figure => figure.Path));
            limit.Reject(
                problems,
                null,
                $"'method: optimal' can limit only {known}. Use 'method: swarm' for other figures."
            );
        }

        foreach (
            var limit in problem.Limits.Where(limit =>
                limit.Name == RunFigure.RenewableShare && !problem.Base.HasRenewableShare
            )
        )
        {
            limit.Reject(
                problems,
                null,
                "Nothing says whether a converter's power is renewable. Limit carbon.emitted_t instead."
            );
        }

        var sizes = VariablesOf(problem);
        var operation = new Operation(Load(problem, TopOf(problem, sizes)), sizes);
        foreach (
            var (size, _) in sizes
                .Zip(operation.Multiples)
                .Where(size => !operation.Window.Uses(size.Second) || size.First.Least < 0)
        )
        {
            problems.Add(
                ((MapNode)settings.Vary!)[size.Axis.Path]!.Where,
                $"size.vary: {size.Axis.Path} is no size that the limits of a linear program are in proportion to. "
                    + "Vary a capacity, a rating, a volume or a farm's units, or use 'method: swarm'."
            );
        }

        problems.ThrowIfAny();
    }

    public static ExpansionProgram ProgramOf(SizingProblem problem, long seed, VariableSize[]? sizes = null)
    {
        sizes ??= VariablesOf(problem);
        return new(
            Scenarios(problem, seed, Document(problem, TopOf(problem, sizes))),
            sizes,
            new CapitalTerms(sizes, raised => Load(problem, TopOf(problem, raised))),
            problem.Limits
        );
    }

    /// <exception cref="NoSolutionException">No design keeps the limits.</exception>
    public async Task<Summary> Run()
    {
        var earlier = Checkpoints.Last<SizingState>() ?? new();
        _solver = new ExpansionSolver(problem.Settings.Gap, workers, earlier, Checkpoints, cancel)
        {
            Report = Tell,
            Host = Host,
            Decomposes = Decomposes,
        };
        var chosen = earlier.Chosen ?? await ChooseAndCheck();
        var state = earlier.Chosen is null ? new() { Chosen = chosen } : earlier;
        await Checkpoints.Save(state);
        Tell(_progress with { Done = BoundsReport.Chosen, Status = "simulating the best design" });
        var asWritten = await workers.Run(() => Scenarios(problem, seed, problem.Document(chosen.Design)));
        var trials = await new FullSimulations(state, Checkpoints, cancel).Run(asWritten, workers);
        return new OptimalDesign(
            problem,
            chosen.Design,
            Array.ConvertAll(chosen.Runs, run => run.Figures),
            chosen.Bound
        )
        {
            Blocks = chosen.Blocks,
        }.Beside(trials);
    }

    private static VariableSize[] VariablesOf(SizingProblem problem) =>
        [
            .. problem
                .Axes.Select((axis, place) => new VariableSize(axis, place))
                .Where(size => size.Axis.From < size.Axis.To),
        ];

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
        NodePath.Set(
            problem.Document(design),
            "dispatch.method",
            new ScalarNode(problem.Source.Document.Where, "optimal")
        );

    private static Case Load(SizingProblem problem, double[] design) =>
        problem.Source.Load(Study.Simulate, Document(problem, design));

    private static List<Case> Scenarios(SizingProblem problem, long seed, MapNode document)
    {
        var designed = problem.Source.Load(Study.Simulate, document);
        if (problem.Scenarios == 0)
        {
            return [designed];
        }

        var uncertainty = new Uncertainty(problem.Source, Study.Simulate);
        Case Drawn(int number) =>
            problem.Source.Load(Study.Simulate, document, uncertainty.Draw(seed, number, designed.Horizon), designed);

        return [.. Enumerable.Range(1, problem.Scenarios).Select(Drawn)];
    }

    private async Task<ChosenDesign> ChooseAndCheck()
    {
        var (design, runs, bound, _) = await Choose();
        var wantsTable = problem.Scenarios == 0;
        var built = await workers.Run(() => Scenarios(problem, seed, Document(problem, design)));
        var found = await workers.Each(built, (system, i) => runs[i]().FindingsIfItHoldsIn(system, wantsTable));
        if (found.Contains(null))
        {
            runs = await RunsAsBuilt(design, built);
            found = await workers.Each(built, (system, i) => (RunFindings?)runs[i]().Findings(system, wantsTable));
        }

        return new(design, bound, _solver.Blocks, [.. found.OfType<RunFindings>()]);
    }

    // The cost is convex in the sizes. So if wider ranges do not lower it, no ranges do.
    private async Task<Choice> Choose()
    {
        Tell(_progress);
        var sizes = VariablesOf(problem);
        var best = await ChooseWithin(sizes);
        for (var round = 0; ; round++)
        {
            var cramped = Array.FindAll(sizes, size =>
                size.Axis.IsOpen && (best is null || best.Design[size.Place] > size.Axis.To / 2)
            );
            if (cramped.Length == 0 || (best is null && round == 2))
            {
                return best ?? throw Infeasible();
            }

            if (round == MostWidenings)
            {
                throw new NoSolutionException(
                    $"The cost keeps falling as these grow: {Listing.Few(cramped.Select(size => size.Axis.Path))}. Give them a limit or a higher price."
                );
            }

            sizes = Array.ConvertAll(sizes, size =>
                cramped.Contains(size) ? size with { Axis = size.Axis with { To = Widening * size.Axis.To } } : size
            );
            var wider = await ChooseWithin(sizes);
            if (best is not null && wider?.Cost >= best.Cost - (1e-9 * Math.Abs(best.Cost)))
            {
                return best with { Bound = Math.Min(best.Bound, wider.Bound) };
            }

            best = wider;
        }
    }

    private async Task<Choice?> ChooseWithin(VariableSize[] sizes)
    {
        var expansion = await workers.Run(() => ProgramOf(problem, seed, sizes));
        if (await _solver.Solve(expansion) is not { } solution)
        {
            return null;
        }

        var design = TopOf(problem, []);
        foreach (var (size, column) in sizes.Zip(expansion.Multiples))
        {
            design[size.Place] = size.ValueOf(solution.Values[column]);
        }

        return new(design, expansion.PartsOf(solution), solution.Bound, expansion.Program.CostOf(solution.Values));
    }

    // Some limit was not in proportion to its size after all, so the design's cost comes from a program with the sizes as constants.
    private async Task<Func<SolvedOperation>[]> RunsAsBuilt(double[] design, List<Case> built)
    {
        var asBuilt = await workers.Run(() =>
            new ExpansionProgram(built, [], new CapitalTerms([], _ => Load(problem, design)), problem.Limits)
        );
        return asBuilt.PartsOf(
            await _solver.Solve(asBuilt)
                ?? throw new NoSolutionException(
                    "The design of the linear program has no feasible dispatch once it is built, since some limit is not in proportion to its size. "
                        + "Price shortages, or use 'method: swarm'."
                )
        );
    }

    private void Tell(Progress progress)
    {
        _progress = progress;
        Report?.Invoke(progress);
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

    private sealed record Choice(double[] Design, Func<SolvedOperation>[] Runs, double Bound, double Cost);
}
