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
        CodeOptions.AddPermit(this);
        CodeOptions.AddTypes(this);
        var cluster = new ClusterOptionSet(this, required: false);
        SetAction(
            async (arguments, cancel) =>
            {
                var (ticket, bundle) = UnfinishedRun.ReadTicket(arguments.GetRequiredValue(path));
                var shared = new SharedCase(bundle, CodeOptions.PermitOf(arguments));

                // A folder may come from anyone, so what its first command allowed does not count.
                RunChecks.RequirePermit(shared, ticket.Request);
                using var folder = new RunFolder(arguments.GetRequiredValue(path), overwrite: false, resume: true);
                return await new RunSession(
                    folder,
                    shared,
                    ticket,
                    cluster.Read(arguments, ticket.Cluster),
                    arguments.GetValue(workers)
                ).Resume(cancel);
            }
        );
    }
}
