namespace IesActors.Client.Commands;

/// <summary>The options of a command that writes a run folder.</summary>
internal sealed class OutputOptions
{
    private readonly Option<string> _out = new("--out")
    {
        Description = "The folder for the results. The default is a new one under runs/.",
        HelpName = "DIR",
    };
    private readonly Option<bool> _overwrite = new("--overwrite")
    {
        Description = "Replaces the results of an earlier run in that folder.",
    };

    public OutputOptions(Command command)
    {
        command.Add(_out);
        command.Add(_overwrite);
    }

    public bool IsGiven(ParseResult arguments) => arguments.GetValue(_out) is not null;

    public RunFolder Open(ParseResult arguments) =>
        new(
            arguments.GetValue(_out)
                ?? Path.Combine(
                    "runs",
                    $"{arguments.CommandResult.Command.Name}-{DateTime.Now:yyyyMMdd-HHmmss}-{Environment.ProcessId}"
                ),
            arguments.GetValue(_overwrite)
        );
}
