using IesActors.Input.Documents;
using IesActors.Input.Inspection;

namespace IesActors.Client.Terminal;

internal static class SurveyPrinter
{
    public static void Print(FileSurvey survey)
    {
        var table = survey.Table;
        Console.WriteLine(
            $"{table.Sheet.Name}{(survey.FileCount > 1 ? $" and {survey.FileCount - 1} more" : "")}: {table.Sheet.Format}"
                + $"{(table.HeaderAt.Line > 0 ? $"; header on line {table.HeaderAt.Line}" : "")}; {table.Rows.Count:N0} row(s)."
        );
        var steps = survey.Coverage?.Steps;
        if (survey.Coverage is { } coverage)
        {
            var end = coverage.Steps.Stamp(coverage.Steps.Start.UtcTicks + coverage.Span.Ticks);
            Console.WriteLine(
                $"Values every {RowLength(coverage.RowLength)}, from {coverage.Steps.Describe(0)} to {end}."
            );
        }

        Console.WriteLine();
        Grid.Print(
            survey.Columns.Count == 0
                ? []
                :
                [
                    ["column", "unit", "values", "blank", "min", "mean", "max", "sum"],
                    .. survey.Columns.Select(column =>
                        new[]
                        {
                            Spelling.Quote(column.Name).Trim('\''),
                            column.Unit ?? "",
                            $"{column.Count}",
                            $"{column.Blanks}",
                            $"{column.Min:G7}",
                            $"{column.Mean:G8}",
                            $"{column.Max:G7}",
                            $"{column.Sum:G11}",
                        }
                    ),
                ]
        );
        var lacksUnit = survey.Entry["unit"] is ScalarNode { Text: EntryGuess.UnknownUnit };
        Console.WriteLine();
        foreach (
            var note in survey
                .Notes.Distinct()
                .Concat(
                    lacksUnit
                        ? [$"The file does not give the unit: replace {EntryGuess.UnknownUnit}, or give --unit."]
                        : []
                )
        )
        {
            Console.WriteLine($"note: {note}");
        }

        if (survey.Problems.Count > 0)
        {
            Console.WriteLine(
                "note: The error below keeps the entry from loading. Give a key that it asks for with --set KEY=VALUE."
            );
            return;
        }

        if (survey.Trial is { } trial)
        {
            // Rounding must not make a whole of what is less.
            var span = trial.SpanShare is { } share
                ? $" and {Math.Floor((1000 * share) + 1e-9) / 10} % of its span"
                : "";
            Console.WriteLine(
                $"\nThe entry below was loaded. It uses {trial.RowsUsed:N0} of the file's {trial.RowsInFiles:N0} row(s){span}, "
                    + $"and gives {trial.Steps:N0} step(s)."
            );
        }

        Console.WriteLine(
            "\nFor a case in this folder"
                + (survey.IsCurve ? ":" : ", as a demand or any other series. --column chooses another column:")
        );
        if (steps is not null)
        {
            Console.WriteLine(
                $"  time: {{start: {steps.Describe(0)}, step: {Duration(steps.Step)}, steps: {steps.Steps}}}"
            );
        }

        Console.Write(
            $"  {(survey.IsCurve ? "power_curve" : "demand")}: {YamlWriter.Write(survey.Entry, inline: true)}"
        );
    }

    private static string RowLength(TimeSpan span) =>
        Math.Round(span.TotalDays) switch
        {
            >= 28 and <= 31 => "month",
            >= 89 and <= 92 => "quarter",
            365 or 366 => "year",
            _ => Duration(span),
        };

    private static string Duration(TimeSpan span) =>
        span.Ticks % TimeSpan.TicksPerDay == 0 ? $"{span.TotalDays} d"
        : span.Ticks % TimeSpan.TicksPerHour == 0 ? $"{span.TotalHours} h"
        : span.Ticks % TimeSpan.TicksPerMinute == 0 ? $"{span.TotalMinutes} min"
        : $"{span.TotalSeconds} s";
}
