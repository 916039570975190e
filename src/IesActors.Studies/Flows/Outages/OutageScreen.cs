using System.Runtime.ExceptionServices;

namespace IesActors.Studies.Flows.Outages;

/// <summary>Solves every single outage, ranks them, and writes their tables.</summary>
internal sealed class OutageScreen(IOutages outages)
{
    public int Count => outages.All.Count;

    /// <summary>Whether these are the results of every outage, each once.</summary>
    public bool IsCoveredBy(IEnumerable<OutageResult> results) =>
        results.Select(result => result.Outage).SequenceEqual(outages.All);

    public void Report(IEnumerable<OutageResult> results, Summary summary, RunFolder folder)
    {
        var ranked = OutageResult.Rank(results);
        summary["outages.screened"] = ranked.Count;
        foreach (var status in Enum.GetValues<OutageStatus>())
        {
            summary[$"outages.{OutageResult.Word(status)}"] = ranked.Count(result => result.Status == status);
        }

        if (ranked.Count == 0)
        {
            summary.Warnings.Add("There is no line, link, pipe or compressor in service, so no outage was screened.");
        }
        else if (outages.Intact.Broken is [var first, ..] broken)
        {
            summary.Warnings.Add(
                $"Without any outage, {broken.Count} limit(s) of the screen are broken already, such as {first.Describe()}. They count only where an outage makes them worse."
            );
        }

        var table = OutageTables.Ranking(ranked);
        table.Write(folder);
        summary.Tables.Add(table);
        OutageTables.WriteDetails(folder, ranked);
    }

    /// <summary>On threads of this process. One of them at a time reports.</summary>
    public OutageResult[] SolveAll(int workers, Action<Progress>? report, CancellationToken cancel)
    {
        var results = new OutageResult[Count];
        var limits = new ParallelOptions { MaxDegreeOfParallelism = workers, CancellationToken = cancel };
        var gate = new Lock();
        var done = 0;
        try
        {
            Parallel.For(0, Count, limits, i =>
            {
                results[i] = Solve(i);
                lock (gate)
                {
                    done++;
                    report?.Invoke(ProgressAfter(done));
                }
            });
        }
        catch (AggregateException errors)
        {
            ExceptionDispatchInfo.Throw(errors.InnerExceptions[0]);
        }

        return results;
    }

    public OutageResult Solve(int index)
    {
        var outage = outages.All[index];
        var cutOff = outages.CutOff(outage);
        try
        {
            return OutageResult.Of(outage, cutOff, outages.Solve(outage), outages.Intact);
        }
        catch (NoSolutionException failure)
        {
            return OutageResult.Failed(outage, cutOff, failure);
        }
    }

    public Progress ProgressAfter(int done) => new((double)done / Count, $"{done} of {Count} outages");
}
