using IesActors.Grains;
using IesActors.Studies.Flows;
using IesActors.Studies.Flows.Outages;

namespace IesActors.Library.Runs;

/// <summary>A single flow needs no grains, and writes its folder itself. Only its outages may come from a cluster.</summary>
internal static class FlowRun
{
    /// <param name="shared">The case or file.</param>
    /// <param name="options">What is asked.</param>
    /// <param name="folder">It is finished by this.</param>
    /// <param name="command">As typed.</param>
    /// <param name="solveOutages">Is asked if the options screen any.</param>
    /// <param name="cancel">Ends it at once.</param>
    public static IntactFlow Write(
        SharedCase shared,
        FlowOptions options,
        RunFolder folder,
        string command,
        Func<OutageScreen, IReadOnlyList<OutageResult>>? solveOutages = null,
        CancellationToken cancel = default
    )
    {
        var flow = shared.SolveFlow(options, cancel);
        flow.WriteTables(folder);
        if (options.ScreensOutages)
        {
            var screen = new OutageScreen(flow.Outages());
            var results = solveOutages!(screen);
            if (!screen.IsCoveredBy(results))
            {
                throw new ClusterException(
                    "The silos screened other outages than this client finds. Install the same release on both."
                );
            }

            screen.Report(results, flow.Summary, folder);
        }

        folder.Write("summary.json", flow.Summary.ToJson());
        var input = shared.Bundle;
        var record = new RunRecord(
            Release.Version,
            "flow",
            input.Main.Name,
            input.ComputeHash(),
            input.Assignments,
            Command: command
        );
        folder.Write(Report.FileName, Report.Of(folder.Staging, record));
        folder.Finish(record);
        return flow;
    }
}
