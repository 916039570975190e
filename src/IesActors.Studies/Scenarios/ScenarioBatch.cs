using System.Diagnostics;
using IesActors.Model.Assets.ExternalModels;

namespace IesActors.Studies.Scenarios;

/// <summary>A scenario's figures, in the order of its batch's keys, or why it failed.</summary>
internal sealed record ScenarioResult(int Number, double[] Figures, string? Failure = null, Trace[]? Traces = null);

internal sealed record ScenarioBatch(string[] Keys, ScenarioResult[] Results)
{
    /// <summary>Only the first scenarios carry traces, which bounds the memory of a run.</summary>
    public const int Traced = 500;

    public static ScenarioBatch Run(
        ScenarioRunner runner,
        string[] keys,
        long seed,
        int first,
        int count,
        CancellationToken cancel,
        Func<int, Activity?>? spanOf = null
    ) =>
        new(
            keys,
            [
                .. Enumerable
                    .Range(first, count)
                    .Select(number =>
                    {
                        using var span = spanOf?.Invoke(number);
                        var traces = number <= Traced ? new List<Trace>() : null;
                        var (summary, failure) = Attempt(() => runner.SolveScenario(seed, number, traces, cancel));
                        span?.SetStatus(failure is null ? ActivityStatusCode.Ok : ActivityStatusCode.Error, failure);
                        return new ScenarioResult(
                            number,
                            [.. keys.Select(key => summary?.Numbers.GetValueOrDefault(key, double.NaN) ?? double.NaN)],
                            failure,
                            summary is null ? null : traces?.ToArray()
                        );
                    }),
            ]
        );

    /// <summary>A case that cannot be read or solved under a draw or a design is a result, not the end of the run.</summary>
    public static (Summary? Summary, string? Failure) Attempt(Func<Summary> solve)
    {
        try
        {
            return (solve(), null);
        }
        catch (InputException error)
        {
            return (null, error.Problems[0].Message);
        }
        catch (Exception error) when (error is NoSolutionException or SolverException or ModelException)
        {
            return (null, error.Message.ReplaceLineEndings(" "));
        }
    }
}
