using IesActors.Grains;
using IesActors.Tests.Schedules;

namespace IesActors.Tests.Importing;

public sealed class ImportCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public static TheoryData<string> Formats => ["pglib-uc", "rts-gmlc"];

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [MemberData(nameof(Formats))]
    public void TheImportedCaseGivesTheSameResults(string format)
    {
        Ies("simulate", PathOf(format), "--out", "direct").Exits(0);
        var written = Ies("import", PathOf(format)).Exits(0).Output.Trim();
        Assert.Equal(Path.Combine(format == "pglib-uc" ? "four-hours" : "RTS_Data-case", "case.yaml"), written);
        Ies("simulate", written, "--out", "imported").Exits(0);
        Assert.All(Directory.GetFiles(_scratch["direct"], "*.csv"), table =>
            Assert.Equal(File.ReadAllText(table), File.ReadAllText(_scratch[$"imported/{Path.GetFileName(table)}"]))
        );

        var schedule = WrittenSchedule.In(_scratch["imported"]);
        var verdict =
            format == "pglib-uc"
                ? PglibChecker.Check(File.ReadAllText(PathOf(format)), schedule)
                : RtsChecker.Check(PathOf(format), schedule);
        verdict.AssertValid();
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void ASiloGetsTheSameCaseWithoutTheFiles(string format)
    {
        var source = CaseSource.Open(PathOf(format), "time.steps=3");
        var here = new Simulated(source.Load(Study.Simulate));
        var sent = Parcel.FromJson<CaseBundle>(Parcel.ToJson(source.Bundle()));
        var there = new Simulated(new CaseSource(sent).Load(Study.Simulate));
        Assert.Equal(source.Bundle().ComputeHash(), sent.ComputeHash());
        Assert.Equal(here.Frames, there.Frames);
        Assert.Equal(here.Case.Warnings, there.Case.Warnings);
    }

    [Fact]
    public void ItNeverWritesOverAFile()
    {
        _scratch.Write("mine/series/load.csv", "mine");
        Assert.Contains("exists already", Ies("import", SyntheticFiles.Rts, "--out", "mine").Exits(2).Errors);
        Assert.Equal(
            "mine",
            File.ReadAllText(Assert.Single(Directory.GetFiles(_scratch["mine"], "*", SearchOption.AllDirectories)))
        );
    }

    // With the peaker no longer needed, base and steady give 60 MW: 4 × (1000 + 150), and base ramps down from 80 MW at once.
    [Fact]
    public void AChangeIsWrittenAndItsFileIsStillFound()
    {
        _scratch.Write("data/uc.json", File.ReadAllText(SyntheticFiles.Pglib));
        _scratch.Write("data/low.csv", "load\n70\n60\n60\n60\n");
        Ies("import", "data/uc.json", "--set", "assets.demand.demand={file: low.csv, column: load, unit: MW}").Exits(0);
        Near.Equal(4600, new Simulated(SyntheticFiles.Load(_scratch["uc/case.yaml"]))["total_cost"]);
    }

    // With 4 turbines there is no more wind in hours 2 and 3, and base falls to its minimum in hour 1: 600 $ less.
    [Fact]
    public void ASizingWritesABestCaseThatRunsByItself()
    {
        var size = "size={minimize: total_cost, vary: {assets.wind.units: {values: [1, 4]}}}";
        Ies("size", SyntheticFiles.Pglib, "--set", size, "--out", "sized").Exits(0);
        Near.Equal(15_000 - 600, new Simulated(SyntheticFiles.Load(_scratch["sized/best.yaml"]))["total_cost"]);
    }

    [Fact]
    public void APlanTakesItsBlocksFromTheSeries() =>
        Assert.Contains(
            "A plan relaxes commitment",
            Ies("plan", SyntheticFiles.Rts, "--set", "plan={stages: 2, blocks: [8 h, 16 h]}", "--out", "plan")
                .Exits(0)
                .Errors
        );

    private static string PathOf(string format) => format == "pglib-uc" ? SyntheticFiles.Pglib : SyntheticFiles.Rts;

    private Child Ies(params string[] arguments) => Child.IesIn(_scratch.Root, arguments);
}
