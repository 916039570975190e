namespace IesActors.Studies.Sizing;

/// <summary>The ways to walk a space of designs. Each hands its designs over in batches, which are judged in parallel.</summary>
internal sealed class Searches(SizingProblem problem, Candidates candidates, Action<double> done)
{
    private const int EnumerationBatch = 2048;

    // Clerc and Kennedy's constriction.
    private const double Inertia = 0.7298;
    private const double Pull = 1.49618;

    private readonly Axis[] _axes = problem.Axes;

    /// <summary>Battery paper, Eq. 13. Of equal designs the first wins, and the last axis runs fastest.</summary>
    public async Task Enumerate()
    {
        double[] Design(int number)
        {
            var design = new double[_axes.Length];
            for (var i = _axes.Length - 1; i >= 0; number /= (int)_axes[i--].Count)
            {
                design[i] = _axes[i].At(number % (int)_axes[i].Count);
            }

            return design;
        }

        foreach (var numbers in Enumerable.Range(0, (int)problem.Candidates).Chunk(EnumerationBatch))
        {
            await candidates.JudgeNew("enumeration", Array.ConvertAll(numbers, Design));
            done(candidates.Count / problem.Candidates);
        }
    }

    /// <summary>Truck paper, section 3.3, in the unit cube. Each particle follows the best of its two neighbours, which keeps the swarm from settling early.</summary>
    public async Task Swarm(long seed)
    {
        var (random, count) = (new RandomStream(seed, "swarm", 0), problem.Settings.Particles);

        // A Latin hypercube spreads the start over every axis.
        var strata = Array.ConvertAll(_axes, _ => Enumerable.Range(0, count).OrderBy(_ => random.Uniform()).ToArray());
        double[][] positions =
        [
            .. Enumerable
                .Range(0, count)
                .Select(p => Array.ConvertAll(strata, order => (order[p] + random.Uniform()) / count)),
        ];
        var (velocities, bests) = (
            Array.ConvertAll(positions, position => new double[position.Length]),
            new (double[] Position, Candidate? Candidate)[count]
        );
        for (var iteration = 1; iteration <= problem.Settings.Iterations; iteration++)
        {
            foreach (
                var (p, candidate) in (await candidates.Judge("swarm", positions.Select(DesignAt)))
                    .Index()
                    .Where(entry => entry.Item.Beats(bests[entry.Index].Candidate))
            )
            {
                bests[p] = ([.. positions[p]], candidate);
            }

            for (var p = 0; p < count; p++)
            {
                var guide = new[] { p, (p + 1) % count, (p + count - 1) % count }.Aggregate(
                    (a, b) => bests[b].Candidate!.Beats(bests[a].Candidate) ? b : a
                );
                for (var i = 0; i < _axes.Length; i++)
                {
                    var attraction =
                        (random.Uniform() * (bests[p].Position[i] - positions[p][i]))
                        + (random.Uniform() * (bests[guide].Position[i] - positions[p][i]));
                    var next = Math.Clamp(positions[p][i] + (Inertia * velocities[p][i]) + (Pull * attraction), 0, 1);
                    (velocities[p][i], positions[p][i]) = (next - positions[p][i], next);
                }
            }

            done(0.8 * iteration / problem.Settings.Iterations);
        }

        await Refine(bests.First(best => best.Candidate!.Design.SequenceEqual(candidates.Best!.Design)).Position);
    }

    private double[] DesignAt(double[] position) => [.. _axes.Zip(position, (axis, along) => axis.AtPosition(along))];

    // Scans each axis round the best design, and narrows the scan when that finds nothing. Scans step over the small jumps that minimum loads cause.
    private async Task Refine(double[] centre)
    {
        const int Reach = 8;
        for (var (radius, rounds) = (0.1, 0); radius > 1e-6 && rounds < 100; rounds++)
        {
            var before = candidates.Best;
            for (var i = 0; i < _axes.Length; i++)
            {
                var stride = _axes[i].IsDiscrete ? Math.Max(radius / Reach, 1 / _axes[i].Count) : radius / Reach;
                double[][] scan =
                [
                    .. Enumerable
                        .Range(-Reach, (2 * Reach) + 1)
                        .Select(k =>
                            centre
                                .Select((along, j) => j == i ? Math.Clamp(along + (k * stride), 0, 1) : along)
                                .ToArray()
                        ),
                ];
                var judged = await candidates.Judge("refinement", scan.Select(DesignAt));
                centre = scan[Math.Max(0, Array.IndexOf(judged, candidates.Best))];
            }

            radius /=
                candidates.Best!.Miss < before!.Miss
                || candidates.Best.Score < before.Score - (1e-6 * Math.Abs(before.Score))
                    ? 1
                    : 4;
            done(1 - (0.2 * Math.Log(radius / 1e-6) / Math.Log(1e5)));
        }
    }
}
