using IesActors.Tests.Schedules;

namespace IesActors.Tests.Importing;

/// <summary>Small synthetic files in other tools' layouts, and copies of them to damage.</summary>
internal static class SyntheticFiles
{
    private static readonly string Folder = Path.Combine(
        Places.Repository,
        "tests",
        "IesActors.Tests",
        "Importing",
        "Synthetic"
    );

    public static string Pglib { get; } = Path.Combine(Folder, "four-hours.json");

    public static string Rts { get; } = Path.Combine(Folder, "RTS_Data");

    /// <summary>The text with the first occurrence of a piece replaced.</summary>
    public static string Changed(this string text, string piece, string replacement)
    {
        var at = text.IndexOf(piece, StringComparison.Ordinal);
        Assert.True(at >= 0, $"There is no {piece}");
        return text[..at] + replacement + text[(at + piece.Length)..];
    }

    public static string CopyRts(this Scratch scratch)
    {
        foreach (var file in Directory.GetFiles(Rts, "*", SearchOption.AllDirectories))
        {
            scratch.Write(Path.GetRelativePath(Folder, file), File.ReadAllText(file));
        }

        return scratch["RTS_Data"];
    }

    /// <summary>A copy of the RTS-GMLC folder in which one file is changed.</summary>
    public static string CopyRts(this Scratch scratch, string name, Func<string, string> change)
    {
        var path = Directory.GetFiles(scratch.CopyRts(), name, SearchOption.AllDirectories).Single();
        File.WriteAllText(path, change(File.ReadAllText(path)));
        return scratch["RTS_Data"];
    }

    public static Case Load(string path, params string[] assignments) =>
        CaseSource.Open(path, assignments).Load(Study.Simulate);

    /// <summary>Null if the case has no feasible schedule.</summary>
    public static Simulated TrySimulate(Case system)
    {
        try
        {
            return new(system);
        }
        catch (Exception error) when (error.GetBaseException() is NoSolutionException)
        {
            return null;
        }
    }

    /// <summary>The tables of a run in this process, as a checker takes them.</summary>
    public static WrittenSchedule Schedule(this Simulated run)
    {
        var system = run.Case;
        var holders = system.Assets.SelectMany(
            (asset, i) => system.ReservesOf[i].Select(reserve => (asset.Name, system.Reserves[reserve].Name))
        );
        return new((table, label, column) => run.Column(table, column, label.Length == 0 ? null : label))
        {
            TotalCost = run["total_cost"],
            Start = ((IesActors.Input.TimeSeries.StepHorizon)system.Horizon).Start.UtcDateTime,
            Holders = [.. holders],
        };
    }
}
