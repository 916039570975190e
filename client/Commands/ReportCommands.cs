namespace IesActors.Client.Commands;

internal static class ReportCommands
{
    public static Command Rebuild()
    {
        var folder = new Argument<string>("DIR");
        var command = new Command("report", "Builds a run's report.html again from its files.") { folder };
        command.SetAction(arguments =>
        {
            var path = arguments.GetRequiredValue(folder);
            var (page, target) = (Report.Of(path, RecordOf(path)), Path.Combine(path, Report.FileName));
            if (
                File.Exists(target)
                && !File.ReadLines(target)
                    .Take(10)
                    .Any(line => line.Contains("ies-report-format", StringComparison.Ordinal))
            )
            {
                throw new InputException(new Location(target), "This is not a report that ies wrote. Move it first.");
            }

            File.WriteAllText(target, page);
            Console.WriteLine(target);
        });
        return command;
    }

    public static Command Compare()
    {
        var folders = new Argument<string[]>("DIR") { Arity = new(2, 100) };
        var command = new Command("compare", "Sets finished runs side by side.") { folders };
        var output = new OutputOptions(command);
        command.SetAction(arguments =>
        {
            var paths = Array.ConvertAll(arguments.GetRequiredValue(folders), Path.TrimEndingDirectorySeparator);
            var shortNames = paths.Select(path => Path.GetFileName(Path.GetFullPath(path))).ToArray();
            var runs = paths
                .Select(
                    (path, i) =>
                        (
                            Name: shortNames.Distinct().Count() == paths.Length ? shortNames[i] : path,
                            Folder: path,
                            Record: RecordOf(path)
                        )
                )
                .ToList();
            var summaries = runs.ConvertAll(run => (run.Name, new RunFiles(run.Folder).Summary));
            var page = Report.Compare(runs);
            using var folder = output.Open(arguments);
            folder.Write(Report.FileName, page);
            folder.Finish(new RunRecord(Release.Version, "compare", "", "", [], Command: CommandText.Of(arguments)));
            SummaryPrinter.Print(
                summaries,
                summaries.SelectMany(run => Headlines.Of(run.Summary)).Distinct(),
                folder.Path
            );
        });
        return command;
    }

    // A variant's folder lies inside its run's.
    private static RunRecord RecordOf(string folder) =>
        (
            RunManifest.Read(folder)
            ?? (File.Exists(Path.Combine(folder, "summary.json")) ? RunManifest.Read(Path.Combine(folder, "..")) : null)
        )?.Run
        ?? throw new InputException(
            new Location(folder),
            "There is no finished run here. Name a folder that --out named."
        );
}
