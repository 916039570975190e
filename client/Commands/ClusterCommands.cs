using IesActors.Input.Binding;

namespace IesActors.Client.Commands;

/// <summary>The commands that deal with the runs a cluster holds.</summary>
internal static class ClusterCommands
{
    public static IEnumerable<Command> All() => [Status(), Attach(), Cancel(), Delete()];

    private static Command Status()
    {
        var run = new Argument<string?>("RUN") { Arity = ArgumentArity.ZeroOrOne };
        return Connected(
            new("status", "Lists the runs of a cluster, or shows one.") { run },
            async (cluster, arguments) =>
            {
                Console.WriteLine(
                    $"{"RUN", -10}  {"STARTED (UTC)", -16}  {"STATE", -11}  {"DONE", 5}  {"COORDINATOR", -21}  STUDY"
                );
                foreach (var status in await Statuses(cluster, arguments.GetValue(run)))
                {
                    var note = status.Blocked
                        ?? (status.State == RunState.Running ? status.Progress.Status : status.Message.Split('\n')[0]);
                    Console.WriteLine(
                        $"{status.Id, -10}  {status.Started:yyyy-MM-dd HH:mm}  {KeyInfo.SnakeCase($"{status.State}"), -11}  {100 * Math.Clamp(status.Progress.Done, 0, 1), 3:F0} %  {status.Silo, -21}  "
                            + $"{KeyInfo.SnakeCase($"{status.Request.Kind}")}: {status.Request.Name}{(note.Length > 0 ? $" ({note})" : "")}"
                    );
                }
            }
        );
    }

    private static Command Attach()
    {
        var run = new Argument<string>("RUN");
        var command = new Command(
            "attach",
            "Follows a run of a cluster to its end, and writes its results. Ctrl-C leaves it running."
        )
        {
            run,
        };
        var (output, options) = (new OutputOptions(command), new ClusterOptionSet(command, required: true));
        CodeOptions.AddPermit(command);
        CodeOptions.AddTypes(command);
        command.SetAction(
            async (arguments, cancel) =>
            {
                var access = options.Read(arguments)!;
                await using var cluster = await Cluster.Connect(access);
                var status = await new RunClient(cluster, arguments.GetRequiredValue(run)).Status();
                var bundle = await cluster.Persist(() => CaseTransfer.Fetch(cluster.Grains, status.Request.CaseHash));
                using var folder = output.Open(arguments);
                return await new RunSession(
                    folder,
                    new SharedCase(bundle, CodeOptions.PermitOf(arguments)),
                    new Ticket(status.Id, status.Request, access.Address),
                    access,
                    null
                ).Attach(cluster, cancel);
            }
        );
        return command;
    }

    private static Command Cancel()
    {
        var run = new Argument<string>("RUN");
        return Connected(
            new("cancel", "Stops a run of a cluster. A plan keeps its best result so far.") { run },
            async (cluster, arguments) =>
            {
                var client = new RunClient(cluster, arguments.GetRequiredValue(run));
                while ((await client.Status()).State == RunState.Running)
                {
                    await client.Cancel();
                    await Task.Delay(TimeSpan.FromSeconds(0.1));
                }

                Console.WriteLine($"Run {client.Id} has stopped.");
            }
        );
    }

    private static Command Delete()
    {
        var run = new Argument<string?>("RUN") { Arity = ArgumentArity.ZeroOrOne };
        var olderThan = new Option<string>("--older-than")
        {
            Description = "Deletes every ended run that started longer ago than this: 30d, 12h.",
            HelpName = "TIME",
        };
        return Connected(
            new("delete", "Removes ended runs, and their results, from a cluster.") { run, olderThan },
            async (cluster, arguments) =>
            {
                var (id, hours) = (
                    arguments.GetValue(run),
                    CaseCommand.Quantity(
                        arguments.GetValue(olderThan),
                        olderThan,
                        Input.Units.Measure.Duration,
                        below: 1e6
                    )
                );
                if (id is null == hours is null)
                {
                    throw new InputException(new Location("delete"), "Name one run, or give --older-than.");
                }

                foreach (var status in await Statuses(cluster, id))
                {
                    if (
                        status.State != RunState.Running
                        && !((DateTimeOffset.UtcNow - status.Started).TotalHours < hours)
                    )
                    {
                        await new RunClient(cluster, status.Id).Delete();
                        Console.WriteLine($"Deleted run {status.Id}.");
                    }
                    else if (id is not null)
                    {
                        throw new InputException(new Location(id), "This run is still going. Cancel it first.");
                    }
                }
            }
        );
    }

    private static async Task<RunStatus[]> Statuses(Cluster cluster, string? only)
    {
        var ids = only is null
            ? (await cluster.Persist(cluster.Grains.GetGrain<IRunDirectory>(0).List)).Value.Select(run => run.Id)
            : [only];
        return await Task.WhenAll(ids.Select(id => new RunClient(cluster, id).Status()));
    }

    private static Command Connected(Command command, Func<Cluster, ParseResult, Task> action)
    {
        var options = new ClusterOptionSet(command, required: true);
        command.SetAction(
            async (arguments, _) =>
            {
                await using var cluster = await Cluster.Connect(options.Read(arguments)!);
                await action(cluster, arguments);
                return ExitCodes.Done;
            }
        );
        return command;
    }
}
