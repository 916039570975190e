namespace IesActors.Client.Commands;

/// <summary>A command that reads a case.</summary>
internal abstract class CaseCommand : Command
{
    private readonly Argument<string> _file;
    private readonly Option<string[]> _set = new("--set") { Description = "Changes a value of the case: --set \"assets.ptg.capacity=12 MW\". Repeatable.", HelpName = "PATH=VALUE" };

    protected CaseCommand(string name, string description, string argument = "CASE")
        : base(name, description)
    {
        Add(_file = new(argument));
        Add(_set);
        SetAction(Run);
    }

    protected abstract Task<int> Run(ParseResult arguments, CancellationToken cancel);

    protected string FileOf(ParseResult arguments) => arguments.GetRequiredValue(_file);

    protected string[] Assignments(ParseResult arguments) => arguments.GetValue(_set) ?? [];

    protected bool IsMatpower(ParseResult arguments) => FileOf(arguments).EndsWith(".m", StringComparison.OrdinalIgnoreCase);

    protected CaseSource Open(ParseResult arguments, params string[] moreAssignments) => IsMatpower(arguments)
        ? throw new InputException(new Location(FileOf(arguments)), "This needs a case. Write one that names the MATPOWER file: power: {file: NAME.m}.")
        : CaseSource.Open(FileOf(arguments), [.. Assignments(arguments), .. moreAssignments]);
}
