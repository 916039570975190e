using IesActors.Input.Binding;
using IesActors.Model.Assets.ExternalModels;
using IesActors.Studies.Simulating;

namespace IesActors.Tests.Models;

/// <summary>The models here are shell scripts, since any language must do.</summary>
public sealed class ExternalAssetTests
{
    private const string Greeting = """read start; echo '{"protocol": 1}'""";

    private static string Yaml(string keys = "timeout: 1 min", string grid = "100 MW") =>
        Cases.Yaml(
            3,
            $$"""
            homes: {type: load, bus: b, demand: 4 MW}
            grid: {type: grid, bus: b, price: {{Cases.Values("$/MWh", 10, 50, 90)}}, max_import: {{grid}} }
            plant: {type: external, bus: b, command: [sh, model.sh], files: [model.sh], {{keys}} }
            """
        );

    private static Case Load(string script, string yaml = null)
    {
        Places.Program("sh");
        return Permitted.Load(yaml ?? Yaml(), Cases.File("model.sh", script));
    }

    private static string Offering(string offer) =>
        $$"""{{Greeting}}; while read question; do echo '{"offer": {{offer}} }'; done""";

    [Theory]
    [InlineData("rules")]
    [InlineData("optimal")]
    public void ItRunsWhenItsPriceIsInMerit(string dispatch)
    {
        var run = new Simulated(
            Load(Offering("""{"most_mw": 3, "price_per_mwh": 40}"""), $"{Yaml()}\ndispatch: {{method: {dispatch}}}")
        );
        Near.Equal([0, 3, 3], run.Column("external", "power_mw"));
        Near.Equal(40 + (120 + 50) + (120 + 90), run["total_cost"]);

        // The first window could not know the later offers, so its cost proves nothing.
        Assert.True(double.IsNaN(run.Summary.Numbers.GetValueOrDefault("lower_bound", double.NaN)));
    }

    [Fact]
    public void PowerThatItIsDeniedIsWarnedOf()
    {
        var run = new Simulated(Load(Offering("""{"least_mw": -4, "most_mw": -4}"""), Yaml(grid: "6 MW")));
        Near.Equal([-3, -3, -3], run.Column("external", "power_mw"));
        Assert.Contains(run.Summary.Warnings, warning =>
            warning.StartsWith("plant could not exchange 3 MWh", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("rules")]
    [InlineData("optimal")]
    public void GasThatItIsDeniedIsAShortage(string dispatch)
    {
        var assets = """
            grid: {type: grid, bus: b}
            well: {type: gas_supply, node: n, cost: 1 $/m3, max_rate: 60 m3/h}
            boiler: {type: external, node: n, command: [sh, model.sh], files: [model.sh]}
            """;
        var yaml = Cases.Yaml(2, assets, gas: "{nodes: [n], shortage_cost: 5 $/m3}");
        var run = new Simulated(Load(Offering("""{"gas_m3_h": -100}"""), $"{yaml}\ndispatch: {{method: {dispatch}}}"));
        Near.Equal(
            [80, 80, 120 + 400],
            [run["assets.boiler.denied_gas_m3"], run["gas.shortage_m3"], run["total_cost"]],
            1e-6
        );
    }

    [Fact]
    public void TheQuestionsAreThoseOfTheManual()
    {
        using var scratch = new Scratch();
        var script = $$"""
            read start; echo "$start" >'{{scratch["heard"]}}'; echo '{"protocol": 1}'
            while read question; do echo "$question" >>'{{scratch[
                "heard"
            ]}}'; echo '{"offer": {"least_mw": 1, "most_mw": 1}, "outputs": {"wear": 7} }'; done
            """;
        var keys =
            $"parameters: {{size: 2 MW, mode: eco, quiet: true}}, inputs: {{air: {Cases.Values("K", 1, 2, 3)} }}, outputs: wear, units: {{size: kW, air: K}}";
        Near.Equal([7, 7, 7], new Simulated(Load(script, Yaml(keys))).Column("external_plant", "wear"));
        var heard = File.ReadAllLines(scratch["heard"]);
        Assert.Equal(
            [
                """{"type":"start","protocol":1,"name":"plant","start":"2026-01-01T00:00:00+00:00","step_hours":1,"steps":3,"parameters":{"size":2000,"mode":"eco","quiet":true}}""",
                """{"type":"step","next":{"step":0,"inputs":{"air":1}}}""",
                """{"type":"step","outcome":{"step":0,"power_mw":1,"gas_m3_h":0,"power_price_per_mwh":10,"gas_price_per_m3":0},"next":{"step":1,"inputs":{"air":2}}}""",
            ],
            heard[..3]
        );
        Assert.DoesNotContain("next", Assert.Single(heard[4..]));
    }

    [Theory]
    [InlineData("echo 'No licence' >&2; exit 4", 1, "exit code 4. Its last words: No licence")]
    [InlineData("""read start; echo '{"protocol": 2}'; read more""", 1, "the version that ies speaks")]
    [InlineData("read start; echo Starting up; read more", 1, "'Starting up', which is not one JSON object")]
    [InlineData(Greeting + "; read q; echo '{}'; read more", 1, "no 'offer'")]
    [InlineData(
        Greeting + """; read q; echo '{"offer": {}}'; read q; echo '{"offer": {"most_kw": 1}}'""",
        2,
        "Did you mean 'most_mw'"
    )]
    [InlineData(Greeting + """; read q; echo '{"offer": {"most_mw": "1"}}'""", 1, "not a number")]
    [InlineData(Greeting + """; read q; echo '{"offer": {"most_mw": -1}}'""", 1, "at least 0 MW but at most -1 MW")]
    [InlineData(Greeting + """; read q; echo '{"offer": {"most_mw": 1e300}}'""", 1, "far too large")]
    [InlineData(Greeting + """; read q; echo '{"offer": {"gas_m3_h": 1}}'""", 1, "has no 'node'")]
    [InlineData(Greeting + """; read q; echo '{"offer": {}}'; read q; echo '{"error": "Too hot."}'""", 1, "Too hot.")]
    [InlineData(Greeting + "; read q; while :; do printf %9000s; done", 1, "longer than 1 MB")]
    public void AFailureNamesTheAssetAndTheStep(string script, int step, string words)
    {
        var error = Failure(Load(script));
        Assert.StartsWith($"Asset plant failed at 2026-01-01T0{step - 1}:00:00+00:00 (step {step}): ", error);
        Assert.Contains(words, error);
    }

    [Fact]
    public async Task OneThatHangsIsEndedWithItsChildrenAndItsFolder()
    {
        using var scratch = new Scratch();
        var system = Load($"sleep 100 & echo $! $PWD >'{scratch["left"]}'; wait", Yaml("timeout: 2 s"));
        using var simulation = new Simulation(system, new PackedActors(system));
        var error = await Assert.ThrowsAsync<ModelException>(() => simulation.Advance().AsTask());
        Assert.Contains("did not answer within 2 s", error.Message);

        var left = File.ReadAllText(scratch["left"]).Trim().Split(' ', 2);
        Assert.False(Directory.Exists(left[1]));
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs Linux.");
        var status = $"/proc/{left[0]}/cmdline";
        Assert.True(!File.Exists(status) || File.ReadAllText(status).Length == 0);
    }

    [Fact]
    public void ItsRunTakesNoCheckpoints() =>
        Assert.Empty(StudyAttempt.AssertGoesOnAlike(Load(Offering("""{"most_mw": 1}"""))));

    [Fact]
    public void AMissingProgramIsNamed() =>
        Assert.Contains(
            "'no-such-program' cannot be started",
            Failure(Load("", Yaml().Replace("[sh,", "[no-such-program,")))
        );

    [Fact]
    public void NothingRunsWithoutThePermit()
    {
        var system = Cases.Source(Yaml(), Cases.File("model.sh", "")).Load(Study.Simulate);
        Assert.Contains("--allow-code", Assert.Throws<CodeRefusedException>(() => new PackedActors(system)).Message);
    }

    [Theory]
    [InlineData("parameters: {size: 2 MW}", "units: {size: MW}")]
    [InlineData("inputs: {air: 2 MW}, units: {air: degC}", "wrong unit")]
    [InlineData("inputs: {pull: 2 m/s}, units: {pull: m/s2}", "Give this in m/s2")]
    [InlineData("outputs: [power], units: {power: MW}", "Two columns would be called 'power_mw'")]
    [InlineData("timeout: 1 h", "15 min at most")]
    public void WrongKeysAreRefused(string keys, string words) =>
        Assert.Contains(words, Assert.Single(Cases.Problems(Yaml(keys), Cases.File("model.sh", ""))).Message);

    private static string Failure(Case system) =>
        Assert
            .Throws<ModelException>(() => Simulation.RunPacked(system, cancel: TestContext.Current.CancellationToken))
            .Message;
}
