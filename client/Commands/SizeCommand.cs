namespace IesActors.Client.Commands;

internal sealed class SizeCommand()
    : StudyCommand(RunKind.Size, "Searches the case's size section for the best design.")
{
    protected override RunRequest Complete(RunRequest request, ParseResult arguments, CaseSource source) =>
        request is { Scenario: null, Scenarios: null or { Precision: null, MainFigure: null, WritesParquet: false } }
            ? request
            : throw new InputException(
                new Location("size"),
                "Of the options for scenarios, sizing takes only --scenarios and --seed. Run the others on its best.yaml."
            );
}
