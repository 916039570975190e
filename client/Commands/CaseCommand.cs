using IesActors.Input.Files;
using IesActors.Input.GasFiles;
using IesActors.Input.Units;

namespace IesActors.Client.Commands;

/// <summary>A command that reads a case.</summary>
internal abstract class CaseCommand : Command
{
    private readonly Argument<string> _file;
    private readonly Option<string[]> _set = new("--set")
    {
        Description = "Changes a value of the case: --set \"assets.ptg.capacity=12 MW\". Repeatable.",
        HelpName = "PATH=VALUE",
    };

    protected CaseCommand(string name, string description, string argument = "CASE")
        : base(name, description)
    {
        Add(_file = new(argument));
        Add(_set);
        CodeOptions.AddTypes(this);
        SetAction(Run);
    }

    /// <summary>An option's quantity in its base unit, from zero up to a limit.</summary>
    public static double? Quantity(string? text, Option option, Measure measure, double below)
    {
        try
        {
            return text is null ? null
                : new UnitConverter().Quantity(text, measure) is >= 0 and var value && value < below ? value
                : throw new FormatException($"Give a value from 0 to below {measure.Write(below)}.");
        }
        catch (FormatException error)
        {
            throw new InputException(new Location(option.Name), error.Message);
        }
    }

    // The parser takes any number for a choice.
    protected static T Choice<T>(ParseResult arguments, Option<T> option)
        where T : struct, Enum =>
        arguments.GetValue(option) is var choice && Enum.IsDefined(choice)
            ? choice
            : throw new InputException(new Location(option.Name), $"Choose from {option.HelpName}.");

    protected abstract Task<int> Run(ParseResult arguments, CancellationToken cancel);

    protected string FileOf(ParseResult arguments) => arguments.GetRequiredValue(_file);

    protected string[] Assignments(ParseResult arguments) => arguments.GetValue(_set) ?? [];

    protected bool IsMatpower(ParseResult arguments) =>
        FileOf(arguments) is var path
        && path.EndsWith(".m", StringComparison.OrdinalIgnoreCase)
        && !ImportedNetwork.IsGasFile(DiskFiles.Read(path, new Location(path)));

    protected CaseSource Open(ParseResult arguments, params string[] moreAssignments) =>
        IsMatpower(arguments)
            ? throw new InputException(
                new Location(FileOf(arguments)),
                "This needs a case. Write one that names the MATPOWER file: power: {file: NAME.m}."
            )
            : Permitted(CaseSource.Open(FileOf(arguments), [.. Assignments(arguments), .. moreAssignments]), arguments);

    private static CaseSource Permitted(CaseSource source, ParseResult arguments)
    {
        source.SeriesFiles.Permit = CodeOptions.PermitOf(arguments);
        return source;
    }
}
