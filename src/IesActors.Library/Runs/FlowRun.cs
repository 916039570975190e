using IesActors.Studies.Flows;

namespace IesActors.Library.Runs;

/// <summary>A single flow needs no grains, and writes its folder itself.</summary>
internal static class FlowRun
{
    public static async Task<Summary> Solve(
        CaseSource source,
        Case system,
        RunFolder folder,
        string command,
        FlowOptions? options = null
    )
    {
        AssetList.Write(folder, system);
        var summary = await new CaseFlow(source, system, options ?? new(), folder).Run();
        return Finish(folder, summary, source.Bundle(), command);
    }

    public static Summary Finish(RunFolder folder, Summary summary, CaseBundle input, string command)
    {
        folder.Write("summary.json", summary.ToJson());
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
        return summary;
    }
}
