namespace IesActors.Tests.Commands;

public sealed class CommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void TwoRunsAtOnceDoNotCollide()
    {
        using var one = Child.IesIn(_scratch.Root, "simulate", Places.Example("two-towns"));
        using var other = Child.IesIn(_scratch.Root, "simulate", Places.Example("two-towns"));
        Assert.Contains("economics.annual_profit", one.Exits(0).Output);
        other.Exits(0);
        var folders = Directory.GetDirectories(_scratch["runs"]);
        Assert.Equal(2, folders.Length);
        ResultFiles.AssertIdentical(folders[0], folders[1]);
    }

    [Fact]
    public void BadInputExitsBeforeAnythingIsWritten()
    {
        var run = Child
            .Ies(
                "simulate",
                Places.Example("wind-trucks"),
                "--out",
                _scratch["out"],
                "--set",
                "assets.ptg.capacty=1 MW"
            )
            .Exits(2);
        Assert.Contains("Did you mean 'capacity'", run.Errors);
        Assert.False(Directory.Exists(_scratch["out"]));
        Assert.Contains("Did you mean 'simulate'", Child.Ies("simulat").Exits(2).Errors);
        Assert.Contains("no file", Child.Ies("check", _scratch["absent.yaml"]).Exits(2).Errors);
    }

    [Fact]
    public void EveryExampleCanStartACase() =>
        Assert.All(
            Directory.GetFiles(Path.Combine(Places.Repository, "examples"), "case.yaml", SearchOption.AllDirectories),
            path =>
            {
                var name = Path.GetFileName(Path.GetDirectoryName(path));
                Child.IesIn(_scratch.Root, "new", name, $"my-{name}").Exits(0);
                Assert.EndsWith(File.ReadAllText(path), File.ReadAllText(_scratch[$"my-{name}/case.yaml"]));
                Child.IesIn(_scratch.Root, "check", $"my-{name}/case.yaml").Exits(0);
            }
        );

    [Fact]
    public void VariantsRunSideBySide()
    {
        var run = Child.Ies("plan", Places.Example("three-bus"), "--variants", "--out", _scratch["out"]).Exits(0);
        Assert.Matches(" A +B +C +D\n", run.Output);

        // The planning paper's Table 2, in k$. The manual explains the differences.
        var total = ResultFiles.Rows(_scratch["out/variants.csv"]).Single(row => row["figure"] == "total_cost");
        Near.Equal(
            [419_998, 345_640, 361_591, 330_727],
            [.. "ABCD".Select(variant => total.Number($"{variant}") / 1000)],
            0.025
        );
        Assert.Equal(total.Number("B"), ResultFiles.Figure(_scratch["out/B"], "total_cost"));
        Assert.Contains(
            "no variant 'E'",
            Child.Ies("plan", Places.Example("three-bus"), "--variant", "E").Exits(2).Errors
        );
    }

    [Fact]
    public void AnInfeasiblePlanExitsThree()
    {
        string[] changes = ["--set", "assets.V3.final_volume=1200 hm3", "--set", "assets.V3.inflow=1 m3/s"];
        Assert.Contains(
            "stage 24, reservoir V3",
            Child.Ies(["plan", Places.Example("three-bus"), "--out", _scratch["out"], .. changes]).Exits(3).Errors
        );
        Assert.False(Directory.Exists(_scratch["out"]));
    }

    [Fact]
    public void UndeliverableGasExitsThreeAndNamesTheNode()
    {
        var run = Child
            .Ies(
                "flow",
                Places.Example("two-towns"),
                "--out",
                _scratch["out"],
                "--set",
                "assets.south_homes.demand=9000 m3/h"
            )
            .Exits(3);
        Assert.Matches("undeliverable.*n3", run.Errors);
        Assert.All(ResultFiles.Rows(_scratch["out/nodes.csv"]), row => Assert.True(row.Number("pressure_bar") > 1));
    }

    [Fact]
    public void AnInterruptedRunKeepsEarlierResultsAndListensOnLoopbackOnly()
    {
        var path = _scratch.Write(
            "case.yaml",
            Cases.Yaml(2, "l: {type: load, bus: b, demand: 1 MW}\ng: {type: grid, bus: b}", "1 s")
        );
        Child.Ies("simulate", path, "--out", _scratch["out"]).Exits(0);
        using var run = Child.Ies(
            "simulate",
            path,
            "--out",
            _scratch["out"],
            "--overwrite",
            "--set",
            "time.steps=20000000"
        );
        run.WaitUntil(child => child.Errors.Contains("step", StringComparison.Ordinal));
        Assert.Equal(["0100007F"], run.ListeningAddresses().Distinct());
        run.Interrupt();
        run.Exits(130);
        Assert.Equal(2, ResultFiles.Figure(_scratch["out"], "steps"));
        Assert.Contains("ies resume", run.Errors);
    }

    [Fact]
    public void ARunFolderIsReplacedOnlyOnRequestAndNeverAUsersFile()
    {
        void Run(bool overwrite, params string[] files)
        {
            using var folder = new RunFolder(_scratch["out"], overwrite);
            Assert.Contains(
                "Another run",
                Assert.Throws<InputException>(() => new RunFolder(_scratch["out"], overwrite: true)).Message
            );
            Array.ForEach(files, name => folder.Write(name, "result"));
            folder.Finish(new RunRecord("", "", "", "", []));
        }

        _scratch.Write("out/mine.csv", "mine");
        Run(overwrite: false, "old.csv");
        Assert.Contains("--overwrite", Assert.Throws<InputException>(() => Run(overwrite: false)).Message);
        Assert.Contains("mine.csv", Assert.Throws<InputException>(() => Run(overwrite: true, "mine.csv")).Message);
        Run(overwrite: true, "new.csv");
        Assert.Equal(
            ["mine.csv", "new.csv", "run.json"],
            Directory.GetFileSystemEntries(_scratch["out"]).Select(Path.GetFileName).Order()
        );
        Assert.Equal("mine", File.ReadAllText(_scratch["out/mine.csv"]));
    }

    [Fact]
    public void ANameCannotBecomeAFormula()
    {
        using (var table = new CsvTable(File.Create(_scratch["t.csv"]), ["name", "x", "y"]))
        {
            table.Add(["=SUM(1,2)"], [-0.0, double.NaN]);
        }

        Assert.Equal("name,x,y\n\"'=SUM(1,2)\",0,\n", File.ReadAllText(_scratch["t.csv"]).ReplaceLineEndings("\n"));
    }
}
