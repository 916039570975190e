namespace IesActors.Tests.Models;

[Collection("Clusters")]
public sealed class ModelCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    // Unless its draw is low, the model leaves a file and offers nothing.
    private string Marking(string more = "")
    {
        Places.Program("sh");
        _scratch.Write(
            "model.sh",
            $$"""
            touch '{{_scratch["ran"]}}'; read start
            case $start in *'"luck":0'[,}]*) kill -SEGV $$;; esac
            echo '{"protocol": 1}'; while read question; do echo '{"offer": {} }'; done
            """
        );
        var assets = """
            grid: {type: grid, bus: b}
            plant: {type: external, bus: b, command: [sh, model.sh], files: model.sh, parameters: {luck: 1} }
            """;
        var draws =
            "uncertainty: {dice: {applies_to: assets.plant.parameters.luck, factor: {values: [0, 1], probabilities: [0.3, 0.7]} } }";
        return _scratch.Write("case.yaml", $"{Cases.Yaml(3, assets)}\n{draws}\n{more}");
    }

    [Fact]
    public void OnlyAStudyWithThePermitRunsCode()
    {
        var path = Marking(
            "size: {minimize: total_cost, vary: {assets.plant.parameters.luck: {from: 1, to: 2, step: 1} } }"
        );
        Child.Ies("check", path).Exits(0);
        Child.Ies("check", path, "--allow-code").Exits(2);
        foreach (var study in new[] { "simulate", "flow", "size" })
        {
            Assert.Contains(
                "case.yaml:7: assets.plant: This asset runs code",
                Child.Ies(study, path, "--out", _scratch["out"]).Exits(2).Errors
            );
        }

        Assert.False(File.Exists(_scratch["ran"]));

        // The best design takes the model's files with it.
        Child.Ies("size", path, "--allow-code", "--out", _scratch["out"]).Exits(0);
        File.Delete(_scratch["model.sh"]);
        File.Delete(_scratch["ran"]);
        Child.Ies("simulate", _scratch["out/best.yaml"], "--allow-code", "--out", _scratch["best"]).Exits(0);
        Assert.True(File.Exists(_scratch["ran"]));
    }

    [Fact]
    public void ModelsRunOnSilosThatAllowItAndFailOnlyTheirOwnRuns()
    {
        var path = Marking();
        using var cluster = new RedisCluster(silos: 0);
        var strict = cluster.AddSilo();
        string[] fanOut = ["simulate", path, "--scenarios", "12", "--allow-code", "--out"];
        Assert.Contains("started with --allow-code", cluster.Ies([.. fanOut, _scratch["refused"]]).Exits(2).Errors);
        var heatPump = Path.Combine(Places.Repository, "samples", "HeatPump", "case.yaml");
        var types = Path.GetDirectoryName(Places.Built("samples/HeatPump", "HeatPump.dll"));
        string[] own = ["simulate", heatPump, "--hosting", "spread", "--asset-types", types, "--out"];
        Assert.Contains("build of the type 'heat_pump'", cluster.Ies([.. own, _scratch["refused"]]).Exits(2).Errors);
        Assert.False(File.Exists(_scratch["ran"]));

        strict.Interrupt();
        strict.Exits(0, isServer: true);
        Child[] silos =
        [
            cluster.AddSilo("--allow-code", "--asset-types", types),
            cluster.AddSilo("--allow-code", "--asset-types", types),
        ];
        string[] crash =
        [
            "simulate",
            path,
            "--set",
            "assets.plant.parameters.luck=0",
            "--hosting",
            "spread",
            "--allow-code",
            "--out",
            _scratch["crash"],
        ];
        Assert.Contains("Asset plant failed at 2026-01-01T00:00:00+00:00 (step 1)", cluster.Ies(crash).Exits(1).Errors);

        void AssertSameAsEmbedded(string name, string[] command)
        {
            Child.Ies([.. command, _scratch[name]]).Exits(0);
            cluster.Ies([.. command, _scratch[$"{name}-on-silos"]]).Exits(0);
            ResultFiles.AssertIdentical(_scratch[name], _scratch[$"{name}-on-silos"]);
        }

        AssertSameAsEmbedded("draws", fanOut);
        var failed = File.ReadLines(_scratch["draws/scenarios.csv"]).Where(row => row.Contains(",failed,")).ToList();
        Assert.InRange(failed.Count, 1, 11);
        Assert.All(failed, row => Assert.Contains("Asset plant failed", row));

        AssertSameAsEmbedded("own", own);
        AssertSameAsEmbedded("fmu", ["simulate", BuiltElectrolyser(), "--scenarios", "20", "--allow-code", "--out"]);
        Assert.Equal(20, File.ReadLines(_scratch["fmu/scenarios.csv"]).Count(row => row.Contains(",ok,")));
        Assert.All(silos, silo => Assert.False(silo.HasExited));
    }

    private string BuiltElectrolyser()
    {
        Places.Program("cc");
        Places.Program("python3");
        var folder = Directory.CreateDirectory(_scratch["electrolyser"]).FullName;
        foreach (var file in Directory.GetFiles(Path.Combine(Places.Repository, "samples", "electrolyser")))
        {
            File.Copy(file, Path.Combine(folder, Path.GetFileName(file)));
        }

        new Child(Places.Program("bash"), [Path.Combine(folder, "build.sh")]).Exits(0);
        return Path.Combine(folder, "case.yaml");
    }
}
