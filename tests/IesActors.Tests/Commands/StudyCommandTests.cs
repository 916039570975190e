namespace IesActors.Tests.Commands;

public sealed class StudyCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void TheWinningDesignIsACaseThatRunsElsewhere()
    {
        Child
            .Ies(
                "size",
                Places.Example("wind-trucks"),
                "--set",
                "size.iterations=3",
                "--set",
                "size.sweeps=",
                "--out",
                _scratch["out"]
            )
            .Exits(0);
        var candidates = ResultFiles.Rows(_scratch["out/candidates.csv"]);
        Assert.Equal(ResultFiles.Figure(_scratch["out"], "candidates"), candidates.Count);
        Directory.Move(_scratch["out"], _scratch["moved"]);
        Child.Ies("simulate", _scratch["moved/best.yaml"], "--out", _scratch["best"]).Exits(0);
        Assert.Equal(
            candidates.Max(row => row.Number("objective")),
            ResultFiles.Figure(_scratch["best"], "economics.annual_profit")
        );
        Near.Equal(
            ResultFiles.Figure(_scratch["best"], "economics.npv"),
            ResultFiles.Rows(_scratch["best/cash_flow.csv"])[^1].Number("cumulative_discounted")
        );
    }

    [Fact]
    public async Task FailedScenariosAreCountedAndAnyOtherCanBeReplayed()
    {
        var path = _scratch.Write(
            "case.yaml",
            Planned.Yaml(
                2,
                "x: {type: load, bus: b, demand: 1 MW}\ncoal: {type: thermal, bus: b, capacity: 1.5 MW, cost: 10 $/MWh}"
            )
                + "\nuncertainty: {s: {applies_to: assets.x.demand, per: stage, factor: {distribution: normal, std: 0.4}}}"
        );
        Assert.Contains(
            "scenarios failed",
            Child.Ies("plan", path, "--scenarios", "60", "--parquet", "--out", _scratch["all"]).Exits(0).Errors
        );
        var lines = File.ReadAllLines(_scratch["all/scenarios.csv"]);
        Assert.Equal(
            ResultFiles.Figure(_scratch["all"], "failed"),
            lines.Count(line =>
                line.Contains(",failed,", StringComparison.Ordinal)
                && line.Contains("bus b (x) lacks", StringComparison.Ordinal)
            )
        );
        Assert.InRange(ResultFiles.Figure(_scratch["all"], "failed"), 3, 25);

        var solved = ResultFiles.Rows(_scratch["all/scenarios.csv"]).Last(row => row["status"] == "ok");
        Child.Ies("plan", path, "--scenario", solved["scenario"], "--out", _scratch["one"]).Exits(0);
        Near.Equal(solved.Number("total_cost"), ResultFiles.Figure(_scratch["one"], "total_cost"));

        await using var parquet = await Parquet.ParquetReader.CreateAsync(
            _scratch["all/scenarios.parquet"],
            cancellationToken: TestContext.Current.CancellationToken
        );
        var costs = new double?[60];
        using var group = parquet.OpenRowGroupReader(0);
        await group.ReadAsync<double>(
            parquet.Schema.DataFields.Single(field => field.Name == "total_cost"),
            costs.AsMemory(),
            cancellationToken: TestContext.Current.CancellationToken
        );
        Assert.Equal(solved.Number("total_cost"), costs[(int)solved.Number("scenario") - 1]);
    }

    [Fact]
    public void ARunStopsAtThePrecisionAskedFor()
    {
        Child
            .Ies(
                "plan",
                Places.Example("three-bus"),
                "--scenarios",
                "100000",
                "--precision",
                "0.5%",
                "--out",
                _scratch["out"]
            )
            .Exits(0);
        double Cost(string statistic) => ResultFiles.Figure(_scratch["out"], $"statistics.total_cost.{statistic}");
        Assert.InRange((Cost("ci95_high") / Cost("mean")) - 1, 0.003, 0.005);
        Assert.Equal(Cost("count"), ResultFiles.Rows(_scratch["out/scenarios.csv"]).Count);
    }

    [Fact]
    public void AKilledSearchResumesToTheSameFiles()
    {
        string[] study =
        [
            "size",
            Places.Example("two-towns"),
            "--workers",
            "1",
            "--set",
            "size.vary={assets.wind.units: {from: 0, to: 12}, assets.solar.units: {from: 0, to: 9}}",
        ];
        Child.Ies([.. study, "--out", _scratch["whole"]]).Exits(0);
        Child
            .Ies([.. study, "--out", _scratch["cut"]])
            .WaitUntil(_ =>
                new FileInfo(_scratch["cut/.ies-unfinished/journal.jsonl"]) is { Exists: true, Length: > 8000 }
            )
            .Kill();
        Assert.Contains("ies resume", Child.Ies([.. study, "--out", _scratch["cut"]]).Exits(2).Errors);
        Child.Ies("resume", _scratch["cut"]).Exits(0);
        ResultFiles.AssertIdentical(_scratch["whole"], _scratch["cut"]);
        Assert.Contains("has finished", Child.Ies("resume", _scratch["cut"]).Exits(2).Errors);
    }

    // A limit on the size of files makes writes fail as a full disk does. The runtime's double mapping of code would trip it first.
    [Fact]
    public void AFullDiskGivesAClearErrorAndARunThatResumes()
    {
        string[] study = ["plan", Places.Example("three-bus"), "--scenarios", "300"];
        Child.Ies([.. study, "--out", _scratch["whole"]]).Exits(0);
        string[] limited =
        [
            "-c",
            "trap '' XFSZ; ulimit -f 200; DOTNET_EnableWriteXorExecute=0 exec dotnet \"$@\"",
            "bash",
            Places.Built("client", "ies.dll"),
        ];
        Assert.Matches(
            "(?s)Cannot write.*ies resume",
            new Child(Places.Program("bash"), [.. limited, .. study, "--out", _scratch["cut"]]).Exits(1).Errors
        );
        Child.Ies("resume", _scratch["cut"]).Exits(0);
        ResultFiles.AssertIdentical(_scratch["whole"], _scratch["cut"]);
    }
}
