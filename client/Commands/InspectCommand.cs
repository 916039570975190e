using IesActors.Input.Documents;
using IesActors.Input.Files;
using IesActors.Input.Inspection;
using IesActors.Model.Assets.WindFarms;

namespace IesActors.Client.Commands;

internal sealed class InspectCommand : Command
{
    private readonly Argument<string> _file = new("FILE")
    {
        Description = "A CSV, Excel, Parquet or EPW file. A * in quotes joins several.",
    };
    private readonly Option<string> _column = new("--column")
    {
        Description = "The column that the entry is for.",
        HelpName = "NAME",
    };
    private readonly Option<string> _unit = new("--unit") { Description = "Its unit, if the file does not say." };
    private readonly Option<string[]> _set = new("--set")
    {
        Description = "Settles a key of the series: --set date_order=day_first. Repeatable.",
        HelpName = "KEY=VALUE",
    };

    public InspectCommand()
        : base("inspect", "Shows how a data file is understood, and prints the series to paste into a case.")
    {
        Add(_file);
        Array.ForEach<Option>([_column, _unit, _set], Add);
        SetAction(Run);
    }

    private void Run(ParseResult arguments)
    {
        var (path, problems) = (arguments.GetRequiredValue(_file), new Problems());
        var given = MapNode.Of(
            new Location(path),
            ("file", path.Replace('\\', '/')),
            ("column", arguments.GetValue(_column)),
            ("unit", arguments.GetValue(_unit))
        );
        given = (arguments.GetValue(_set) ?? [])
            .Select(assignment => NodePath.ParseAssignment(assignment, problems))
            .Aggregate(given, (keys, change) => NodePath.Set(keys, change.Path, change.Value));
        problems.ThrowIfAny();
        var survey = new FileSurvey(given, new DiskFiles(""));
        if (survey.IsCurve)
        {
            survey.TryAs<PowerCurve>();
        }

        SurveyPrinter.Print(survey);
        survey.Problems.ThrowIfAny();
    }
}
