using System.Runtime.ExceptionServices;

namespace IesActors.Studies.Flows.Outages;

/// <summary>Solves every single outage, ranks them, and writes their tables.</summary>
internal sealed class OutageScreen(IOutages outages, FlowOptions options)
{
    private readonly Lock _reporting = new();
    private int _done;

    public void Run(Summary summary, RunFolder folder)
    {
        var ranked = OutageResult.Rank(SolveAll());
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

    private OutageResult[] SolveAll()
    {
        var results = new OutageResult[outages.All.Count];
        var limits = new ParallelOptions
        {
            MaxDegreeOfParallelism = options.Workers,
            CancellationToken = options.Cancel,
        };
        try
        {
            Parallel.For(0, results.Length, limits, i =>
            {
                results[i] = Solve(outages.All[i]);
                ReportOneMore();
            });
        }
        catch (AggregateException errors)
        {
            ExceptionDispatchInfo.Throw(errors.InnerExceptions[0]);
        }

        return results;
    }

    private OutageResult Solve(Outage outage)
    {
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

    private void ReportOneMore()
    {
        lock (_reporting)
        {
            _done++;
            options.Report?.Invoke(new((double)_done / outages.All.Count, $"{_done} of {outages.All.Count} outages"));
        }
    }
}
