using IesActors.Reports.Sections;

namespace IesActors.Reports;

/// <summary>Builds a self-contained page from what run folders hold, and nothing else.</summary>
internal static class Report
{
    public const string FileName = "report.html";
    private const int MostFigures = 2000;

    public static string Of(string folder, RunRecord record)
    {
        var files = new RunFiles(folder);
        if (files.Header("variants") is [_, .. var variants])
        {
            return Compare(
                [.. variants.Select(variant => (variant, Path.Combine(folder, variant), record))],
                files.Summary.Texts.GetValueOrDefault("compare")?.Split('\n')
            );
        }

        (string, Summary)[] run = [("", files.Summary)];
        return Page(
            new(
                files.Summary.Texts["name"],
                files.Summary.Texts["study"],
                Table(run, Headlines.Of(files.Summary)),
                files.Summary.Warnings,
                [.. Charts(files)],
                AllFigures(run),
                Records([("", record)])
            )
        );
    }

    /// <summary>Runs side by side: a table of their answers, and a chart of each figure in which they differ.</summary>
    public static string Compare(
        IReadOnlyList<(string Name, string Folder, RunRecord Record)> folders,
        string[]? chosen = null
    )
    {
        var runs = folders.Select(run => (run.Name, new RunFiles(run.Folder).Summary)).ToList();
        var paths = chosen ?? [.. runs.SelectMany(run => Headlines.Of(run.Summary)).Distinct()];
        var charts = paths
            .Select(path =>
                (
                    Path: path,
                    Values: runs.Select(run => run.Summary.Numbers.GetValueOrDefault(path, double.NaN)).ToArray()
                )
            )
            .Where(figure => figure.Values.Distinct().Count() > 1)
            .Select(figure => new Chart(
                figure.Path,
                ChartKind.Bar,
                "",
                figure.Path[(figure.Path.LastIndexOf('.') + 1)..],
                [new(figure.Path, figure.Values)]
            )
            {
                Categories = [.. runs.Select(run => run.Name)],
            });
        return Page(
            new(
                string.Join(" · ", runs.Select(run => run.Summary.Texts["name"]).Distinct()),
                "comparison",
                Table(runs, paths),
                [.. runs.SelectMany(run => run.Summary.Warnings.Select(warning => $"{run.Name}: {warning}"))],
                [.. charts],
                AllFigures(runs),
                Records(
                    folders.Select(run => run.Record).Distinct().Count() == 1
                        ? [("", folders[0].Record)]
                        : [.. folders.Select(run => (run.Name, run.Record))]
                )
            )
        );
    }

    private static string Page(ReportContent content) => WebPage.Build("report.js", WebPage.ToJson(content));

    private static IEnumerable<Chart> Charts(RunFiles files) =>
        (files.Summary.Texts.GetValueOrDefault("main_figure"), files.Summary.Texts["study"]) switch
        {
            ({ } main, _) => ScenarioCharts.Of(files, main),
            (_, "size") =>
            [
                .. SearchCharts.Designs(files),
                .. SearchCharts.CashFlows(files),
                .. SearchCharts.Sweeps(files),
            ],
            (_, "plan") => new OperationCharts(files).OfPlan(),
            (_, "flow") => new OperationCharts(files).OfFlow(),
            _ => [.. new OperationCharts(files).OfSimulation(), .. SearchCharts.CashFlows(files)],
        };

    private static FigureTable Table(IReadOnlyList<(string Name, Summary Summary)> runs, IEnumerable<string> paths) =>
        new(
            runs.Count > 1 ? ["", .. runs.Select(run => run.Name)] : [],
            [.. paths.Select(path => (string[])[path, .. runs.Select(run => Headlines.Show(run.Summary, path))])]
        );

    private static FigureTable AllFigures(IReadOnlyList<(string Name, Summary Summary)> runs) =>
        Table(runs, runs.SelectMany(run => run.Summary.Numbers.Keys).Distinct().Take(MostFigures));

    private static FigureTable Records(IReadOnlyList<(string Name, RunRecord Record)> runs)
    {
        string[] Row(string name, Func<RunRecord, string> value) => [name, .. runs.Select(run => value(run.Record))];
        return new(
            runs.Count > 1 ? ["", .. runs.Select(run => run.Name)] : [],
            [
                Row("command", record => record.Command),
                Row("case hash", record => record.CaseHash),
                Row("seed", record => $"{record.Seed}"),
                Row("version", record => record.Version),
            ]
        );
    }
}
