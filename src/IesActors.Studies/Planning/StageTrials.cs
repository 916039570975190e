namespace IesActors.Studies.Planning;

/// <summary>The trials that DDP's passes have under way, one each at most.</summary>
internal sealed class StageTrials(IStageHost host, FutureCosts future)
{
    private readonly Dictionary<Pass, Task<TrialResult>> _byPass = [];
    private readonly Task[] _lastByStage = Array.ConvertAll(future.Cuts, _ => Task.CompletedTask);

    /// <summary>The trial goes to the pass's stage, with the cuts that are known now.</summary>
    public void Send(Pass pass, Trial trial)
    {
        var stage = pass.Stage;
        var answer = SolveAfter(_lastByStage[stage], stage, future.Order(stage, trial));
        _lastByStage[stage] = answer;
        _byPass.Add(pass, answer);
    }

    /// <summary>Null if the pass has none under way.</summary>
    public Task<TrialResult>? TakeAnswer(Pass pass) => _byPass.Remove(pass, out var answer) ? answer : null;

    // A warm solver's answer depends on what it solved before, so a stage takes its trials in the order in which they were sent.
    private async Task<TrialResult> SolveAfter(Task earlier, int stage, StageOrder order)
    {
        await earlier;
        return await host.Solve(stage, order);
    }
}
