using IesActors.Grains.Hosting;

namespace IesActors.Client.Commands;

/// <summary>A command that runs on grains.</summary>
internal abstract class StudyCommand : ResultCommand
{
    private readonly Option<string> _cluster = new("--cluster") { Description = "Runs on a cluster instead of an embedded silo.", HelpName = "redis://HOST:PORT" };

    protected StudyCommand(string name, string description)
        : base(name, description) => Add(_cluster);

    /// <summary>An embedded silo holds nothing that outlives the run, so it is left to end with the process.</summary>
    protected async Task<T> OnCluster<T>(ParseResult arguments, Func<Cluster, Task<T>> study)
    {
        if (arguments.GetValue(_cluster) is not { } address)
        {
            return await study(await Cluster.Embed());
        }

        await using var cluster = await Cluster.Connect(address);
        return await study(cluster);
    }
}
