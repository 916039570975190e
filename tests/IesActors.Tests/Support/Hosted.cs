using IesActors.Grains.Cases;
using IesActors.Grains.Hosting;
using IesActors.Grains.Runs;
using IesActors.Library.Runs;

namespace IesActors.Tests.Support;

internal static class Hosted
{
    /// <summary>Runs a case on silos in this process and writes its files. Returns the last line of progress.</summary>
    public static async Task<string> Run(Cluster cluster, string casePath, RunRequest request, string path)
    {
        var (shared, run, status) = (
            new SharedCase(CaseSource.Open(casePath)),
            new RunClient(cluster, RunClient.NewId()),
            ""
        );
        request = RunChecks.Complete(shared, request);
        using var folder = new RunFolder(path, overwrite: false);
        using var results = new ResultWriter(folder, shared, request);
        await cluster.Publish(shared, request.CaseHash);
        await run.Submit(request);
        await run.Follow(results.Take, news => status = news.Progress.Status, TestContext.Current.CancellationToken);
        results.Close();
        return status;
    }
}
