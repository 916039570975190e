using System.Text.RegularExpressions;
using IesActors.Tests.Schedules;

namespace IesActors.Tests.Importing;

/// <summary>A damaged file is refused or has no solution, or else its schedule is right for the file as a checker reads it.</summary>
public sealed partial class ImportMutationTests : IDisposable
{
    private static readonly string[] Numbers =
    [
        "0",
        "1",
        "2",
        "7",
        "0.5",
        "35",
        "160",
        "-1",
        "1e3",
        "1e300",
        "NaN",
        "",
        "x",
    ];
    private static readonly string Instance = File.ReadAllText(SyntheticFiles.Pglib);

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void PglibUcWithOtherCharacters() =>
        Seeded.Check(1000, random => Read(_scratch.Write("uc.json", random.Mutate(Instance, "{}[],:\"\\\n-.e019 u/"))));

    [Fact]
    public void PglibUcWithOtherNumbers() => Seeded.Check(250, random =>
        {
            var text = WithOtherNumber(random, Instance);
            if (Solve(_scratch.Write("uc.json", text)) is { } schedule)
            {
                PglibChecker.Check(text, schedule).AssertValid();
            }
        });

    [Fact]
    public void RtsGmlcWithOtherCharacters() =>
        Seeded.Check(300, random =>
            Read(_scratch.CopyRts(AnyFile(random), text => random.Mutate(text, ",;\"\n()./\\-*e019 _\0")))
        );

    [Fact]
    public void RtsGmlcWithOtherNumbers() => Seeded.Check(100, random =>
        {
            var file = random.Pick(
                "gen.csv",
                "gen.csv",
                "gen.csv",
                "bus.csv",
                "branch.csv",
                "dc_branch.csv",
                "reserves.csv",
                "storage.csv"
            );
            var folder = _scratch.CopyRts(file, text => WithOtherNumber(random, text));
            if (Solve(folder, "time.start=2021-03-01T10:00", "time.steps=5") is { } schedule)
            {
                RtsChecker.Check(folder, schedule).AssertValid();
            }
        });

    [GeneratedRegex(@"(?<=[\[ ,])[0-9.]+(?=[,\]}\n])")]
    private static partial Regex Number();

    private static string AnyFile(Random random) =>
        random.Pick([
            .. Directory
                .GetFiles(SyntheticFiles.Rts, "*", SearchOption.AllDirectories)
                .Select(Path.GetFileName)
                .Order(),
        ]);

    private static string WithOtherNumber(Random random, string text)
    {
        var number = random.Pick<Match>(Number().Matches(text));
        return text[..number.Index] + random.Pick(Numbers) + text[(number.Index + number.Length)..];
    }

    private static Case Read(string path, params string[] assignments)
    {
        try
        {
            return SyntheticFiles.Load(path, assignments);
        }
        catch (InputException error)
        {
            Assert.All(error.Problems, problem => Assert.True(Path.Exists(problem.Where.File), problem.ToString()));
            return null;
        }
    }

    // A line that no dispatch keeps within its limit is listed, so it is no misreading.
    private static WrittenSchedule Solve(string path, params string[] assignments) =>
        Read(path, assignments) is { } system && SyntheticFiles.TrySimulate(system) is { Violations: [] } run
            ? run.Schedule()
            : null;
}
