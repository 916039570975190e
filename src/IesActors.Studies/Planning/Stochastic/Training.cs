namespace IesActors.Studies.Planning.Stochastic;

internal sealed class SampledPass : Pass
{
    public int[] Path { get; set; } = [];
}

/// <summary>Where training stands between two rounds. Starts are by stage, and by batch of the stage's outcomes.</summary>
internal sealed record TrainingState(SampledPass[] Passes, WarmStart?[][] Starts)
{
    /// <summary>How many paths have been drawn.</summary>
    public int Paths { get; set; }
}

/// <summary>
/// The passes of SDDP, several under way at once. Forward, a pass follows one drawn path; backward, it solves every outcome at
/// that path's levels and makes one cut.
/// </summary>
internal sealed class Training
{
    private const int MostPasses = 24;

    private readonly StochasticStages _stages;
    private readonly PlanState _state;

    public Training(StochasticStages stages, PlanState state, TrainingState? saved)
    {
        _stages = stages;
        _state = state;
        State = saved ?? FirstState(stages, state.Iterations);
        if (saved is null)
        {
            Array.ForEach(State.Passes, Launch);
        }
    }

    public TrainingState State { get; }

    /// <summary>Moves every pass by one stage. At most one comes back to the first stage, and ends an iteration.</summary>
    public async Task Round()
    {
        var passes = Pass.UnderWay(State.Passes).OrderBy(pass => pass.Stage).ToList();
        var work = passes.SelectMany(WorkOf).ToList();
        var replies = await _stages.Solve([.. work.Select(item => item.Batch)]);
        foreach (var (item, reply) in work.Zip(replies))
        {
            State.Starts[item.Pass.Stage][item.Number] = reply.End ?? item.Batch.Start;
        }

        foreach (var pass in work.Zip(replies).GroupBy(pair => pair.First.Pass, pair => pair.Second))
        {
            Move(pass.Key, [.. pass.SelectMany(reply => reply.Results)]);
        }
    }

    private static TrainingState FirstState(StochasticStages stages, int paths)
    {
        // With a pass at every point of the cycle, all stages have the same work in each round.
        var cycle = (2 * stages.Count) - 1;
        var count = Math.Min(cycle, MostPasses);
        var passes = Enumerable
            .Range(0, count)
            .Select(i => new SampledPass { Delay = i * cycle / count, Levels = stages.Future.InitialPath() });

        // A batch costs about one solve to set up, so n outcomes go in √n batches.
        var starts = stages.Facts.Select(stage =>
            Enumerable.Repeat(stage.Start, (int)Math.Sqrt(stage.Chances.Length)).ToArray()
        );
        return new([.. passes], [.. starts]) { Paths = paths };
    }

    private void Launch(SampledPass pass)
    {
        State.Paths++;
        pass.Path = _stages.Outcomes.TrainingPath(State.Paths);
        pass.Forward = _stages.Count > 1;
    }

    // A batch always has the same outcomes, so it starts from a basis that suits them.
    private IEnumerable<Work> WorkOf(SampledPass pass)
    {
        var starts = State.Starts[pass.Stage];
        var count = _stages.Facts[pass.Stage].Chances.Length;
        var outcomes = pass.Forward ? [_stages.OutcomeOn(pass.Path, pass.Stage)] : Enumerable.Range(0, count);
        return outcomes
            .GroupBy(k => k * starts.Length / count, k => new Trial(pass.Levels[pass.Stage]) { Outcome = k })
            .Select(batch => new Work(pass, batch.Key, _stages.Batch(pass.Stage, starts[batch.Key], [.. batch])));
    }

    private void Move(SampledPass pass, TrialResult[] results)
    {
        if (pass.Forward)
        {
            pass.Stage++;
            pass.Levels[pass.Stage] = results[0].Levels;
            pass.Forward = pass.Stage < _stages.Count - 1;
            return;
        }

        var cost = _stages.Learn(pass.Stage, pass.Levels[pass.Stage], results);
        if (pass.Stage > 0)
        {
            pass.Stage--;
            return;
        }

        _state.Prove(cost);
        _state.Iterations++;
        _state.Record("sddp");
        Launch(pass);
    }

    private sealed record Work(SampledPass Pass, int Number, TrialBatch Batch);
}
