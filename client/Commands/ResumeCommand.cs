namespace IesActors.Client.Commands;

internal sealed class ResumeCommand : Command
{
    public ResumeCommand()
        : base("resume", "Finishes an interrupted run, with the case as it was then.")
    {
        var (path, workers) = (
            new Argument<string>("DIR"),
            ClusterOptionSet.Workers("The most solves at a time. The default is one for each core.")
        );
        Add(path);
        Add(workers);
        var cluster = new ClusterOptionSet(this, required: false);
        SetAction(
            async (arguments, cancel) =>
            {
                var (ticket, bundle) = UnfinishedRun.ReadTicket(arguments.GetRequiredValue(path));
                using var folder = new RunFolder(arguments.GetRequiredValue(path), overwrite: false, resume: true);
                return await new RunSession(
                    folder,
                    new SharedCase(bundle),
                    ticket,
                    cluster.Read(arguments, ticket.Cluster),
                    arguments.GetValue(workers)
                ).Resume(cancel);
            }
        );
    }
}
