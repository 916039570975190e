using System.Text.Json.Nodes;
using IesActors.Tests.Schedules;

namespace IesActors.Tests.Commands;

/// <summary>Runs the reference cases of unit commitment. Each cost must lie in its published range, and each schedule pass a checker.</summary>
public class CommitmentAcceptanceTests
{
    /// <summary>A reference case, and a word that tells one of its runs from the others.</summary>
    public static TheoryData<string, string> Runs
    {
        get
        {
            var runs = new TheoryData<string, string> { { "commitment", "case.yaml" } };
            if (Slow.Some)
            {
                runs.Add("commitment", "n-1");
                runs.Add("pglib-uc", "2020-07-06");
            }

            if (Slow.All)
            {
                runs.Add("pglib-uc", "test_case_1");
                runs.Add("pglib-uc", "test_case_2");
                runs.Add("pglib-uc", "2020-02-09");
                runs.Add("pglib-uc", "2020-01-27");
                runs.Add("pglib-uc", "2014-09-01");
                runs.Add("rts-gmlc", "RTS_Data");
            }

            return runs;
        }
    }

    /// <summary>Hours of RTS-GMLC with its reserves and stores. More than 24 cross the border of a window.</summary>
    public static TheoryData<int> Hours => Slow.Some ? [3, 30] : [3];

    [Theory]
    [MemberData(nameof(Runs))]
    public void MatchesTheReferenceAndKeepsEveryRule(string name, string word)
    {
        var folder = Places.Reference($"cases/{name}");
        string[] Arguments(JsonNode run) => [.. run["args"].AsArray().GetValues<string>()];
        var run = JsonNode
            .Parse(File.ReadAllText(Path.Combine(folder, "expected.json")))
            .AsArray()
            .First(run => Arguments(run).Any(argument => argument.Contains(word, StringComparison.Ordinal)));
        using var scratch = new Scratch();
        var schedule = Simulate(folder, Arguments(run), scratch);
        foreach (var (path, range) in run["summary"].AsObject())
        {
            Assert.InRange(ResultFiles.Figure(scratch.Root, path), (double)range[0], (double)range[1]);
        }

        var input = Path.Combine(folder, Arguments(run)[1]);
        var verdict = name switch
        {
            "commitment" => CaseChecker.Check(input, schedule, isSecure: word == "n-1"),
            "pglib-uc" => PglibChecker.Check(File.ReadAllText(input), schedule),
            _ => RtsChecker.Check(input, schedule, "reserves", "212_CSP_1", "313_STORAGE_1"),
        };
        verdict.AssertValid();
    }

    [Theory]
    [MemberData(nameof(Hours))]
    public void RtsGmlcKeepsEveryRuleWithItsReservesAndStores(int hours)
    {
        var folder = Places.Reference("data/rts-gmlc/RTS_Data");
        string[] changes = ["time.start=2020-07-15T06:00", $"time.steps={hours}", "dispatch.gap=3 %"];
        using var scratch = new Scratch();
        var schedule = Simulate(
            folder,
            ["simulate", ".", .. changes.SelectMany(change => new[] { "--set", change })],
            scratch
        );
        RtsChecker.Check(folder, schedule).AssertValid();
    }

    private static WrittenSchedule Simulate(string folder, string[] arguments, Scratch results)
    {
        using var ies = Child.IesIn(folder, [.. arguments, "--out", results.Root]);
        ies.Patience = TimeSpan.FromHours(1);
        ies.Exits(0);
        return WrittenSchedule.In(results.Root);
    }
}
