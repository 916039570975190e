using IesActors.Model.Dispatching;
using IesActors.Model.Saving;
using IesActors.Studies.Planning;

namespace IesActors.Studies.Dispatching;

/// <summary>
/// Lays out each window of a run: its steps, an outlook in ever longer periods, and what the stores are worth after that.
/// The outlook reaches to the end of the run or, under a policy, to the end of a stage.
/// </summary>
internal sealed class WindowLayout(Case system, Policy? policy)
{
    private const int PeriodsToEndOfRun = 16;
    private const int PeriodsToEndOfStage = 4;

    // Means hide the hours in which dirty plants must run, so a coarse outlook spends a carbon budget too early.
    private const int PeriodsUnderCarbonCap = 96;

    private readonly int _steps = system.Horizon.Periods;

    [NotSaved]
    private readonly Policy? _policy = policy;

    [NotSaved]
    private Case? _expected;

    [NotSaved]
    private int _expectedUntil;

    private int WindowSteps => StepsIn(system.Dispatch.Window);

    private int OutlookPeriods =>
        _policy is not null ? PeriodsToEndOfStage
        : system.Carbon.Cap is null ? PeriodsToEndOfRun
        : PeriodsUnderCarbonCap;

    /// <summary>The number of steps from this one on for which its window's schedule is followed.</summary>
    public int Committed(int step)
    {
        var news = system.Assets.Any(asset => asset.IsUnpredictable)
            ? step + 1
            : system.Foresight?.NextSurprise(step) ?? _steps;
        return Math.Min(Math.Min(StepsIn(system.Dispatch.CommitHours), WindowSteps), Math.Min(news, _steps) - step);
    }

    public WindowBuilder Build(WindowContext context, int step)
    {
        var expected = ExpectedAt(step);
        var committed = Committed(step);
        var stepsEnd = Math.Min(_steps, step + WindowSteps);
        var course = stepsEnd < _steps ? context.Course : null;
        var end = system.Stores.Length == 0 || course is not null ? stepsEnd : OutlookEnd(stepsEnd);
        var steps = Enumerable
            .Range(step, stepsEnd - step)
            .Select(at => new WindowPeriod(at < step + committed ? system : expected, at, 1, IsStep: true));
        var window = new WindowBuilder(context);
        window.Build(
            steps.Concat(Outlook(expected, stepsEnd, end)),
            choosesCyclicStarts: step == 0 && (course is not null || (end == _steps && !PlanGoesOn(end)))
        );
        if (course is not null)
        {
            course.Guide(window, end);
        }
        else if (PlanGoesOn(end))
        {
            new PolicyValues(_policy!, window, end * system.StepHours).Add(endsRun: end == _steps);
            foreach (var store in window.Stores.Values.Where(_ => !PlanGoesOn(_steps)))
            {
                store.KeepFinalLevelInReach(expected, end);
            }
        }
        else
        {
            foreach (var store in window.Stores.Values)
            {
                store.RequireFinalLevel();
            }
        }

        LinepackTarget.AddTo(window, endsRun: stepsEnd == _steps);
        return window;
    }

    /// <summary>Whether the policy's plan reaches beyond a step.</summary>
    public bool PlanGoesOn(int step) =>
        _policy is not null
        && step * system.StepHours < (_policy.Trajectory.Costs.Length * _policy.Trajectory.StageHours) - 1e-6;

    private int StepsIn(double hours) => (int)Math.Clamp(Math.Round(hours / system.StepHours), 1, _steps);

    private Case ExpectedAt(int step)
    {
        if (system.Foresight is { } foresight && step >= _expectedUntil)
        {
            _expected = foresight.ExpectedAt(step, _expected);
            _expectedUntil = foresight.NextOutage(step);
        }

        return _expected ?? system;
    }

    private int OutlookEnd(int stepsEnd)
    {
        if (_policy is null)
        {
            return _steps;
        }

        var stages = Math.Ceiling(
            ((stepsEnd + PeriodsToEndOfStage) * system.StepHours / _policy.Trajectory.StageHours) - 1e-9
        );
        return (int)Math.Min(_steps, Math.Round(stages * _policy.Trajectory.StageHours / system.StepHours));
    }

    // Each period is twice as long as the one before, until the rest can be shared equally.
    private IEnumerable<WindowPeriod> Outlook(Case expected, int first, int end)
    {
        var length = StepsIn(24);
        for (var left = Math.Min(end - first, OutlookPeriods); left > 0; left--)
        {
            var span = left == 1 ? end - first : Math.Min(length, (end - first) / left);
            yield return new(expected, first, span, IsStep: false);
            first += span;
            length = Math.Min(2 * length, end);
        }
    }
}
