using System.Buffers.Binary;
using System.Text;
using IesActors.Model.Assets.ExternalModels;
using IesActors.Studies.Simulating;

namespace IesActors.Tests.Models;

public sealed class FmuTests
{
    // Wind gives 1, 4, 2 and 0 MW, and nothing can be exported.
    private static string Yaml(string keys, string dispatch = "rules") =>
        Cases.Yaml(
            4,
            $$"""
            wind: {type: wind_farm, bus: b, available: {{Cases.Values("MW", 1, 4, 2, 0)}} }
            grid: {type: grid, bus: b, price: {{Cases.Values("$/MWh", 10, 20, 30, 40)}}, max_export: 0 MW}
            town: {type: gas_load, node: n, demand: 1000 m3/h}
            well: {type: gas_supply, node: n, cost: 1 $/m3}
            tank: {type: fmu, fmu: probe.fmu, bus: b, node: n, {{keys}} }
            """
        ) + $"\ndispatch: {{method: {dispatch}}}";

    [Theory]
    [InlineData(2, "rules")]
    [InlineData(3, "rules")]
    [InlineData(3, "optimal")]
    public void ItTakesSparePowerAndItsGasFollowsAStepLater(int version, string dispatch)
    {
        var run = Permitted.Simulate(
            Yaml(
                "communication_step: 15 min, parameters: {tank_gain: 50 %}, outcome: {power: -power}, "
                    + "offer: {least: -resource, price: 5 $/MWh, gas: echo}, outputs: [energy, steps]",
                dispatch
            ),
            ProbeFmu.Built(version)
        );

        // Its resource file allows it 2,500 kW. At 36 MJ/m3, a MW is 100 m3/h.
        Near.Equal([-1, -2.5, -2, 0], run.Column("fmu_tank", "power_mw"));
        Near.Equal([0, 100, 250, 200], run.Column("fmu_tank", "gas_m3_h"));
        Near.Equal([1.8e9, 6.3e9, 9.9e9, 9.9e9], run.Column("fmu_tank", "energy_j"));
        Near.Equal([4, 8, 12, 16], run.Column("fmu_tank", "steps"));
        Near.Equal(4000 - 550, run["total_cost"]);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void OneThatHearsNothingGivesItsPowerInTheSameStep(int version)
    {
        var keys =
            $"inputs: {{power: {Cases.Values("kW", 3000, 5000, 0, 1000)} }}, offer: {{power: -bare_echo}}, units: {{bare_echo: W}}";
        var run = Permitted.Simulate(Yaml(keys), ProbeFmu.Built(version));
        Near.Equal([-3, -5, 0, -1], run.Column("fmu", "power_mw"));
        Near.Equal((2 * 10) + (1 * 20) + (1 * 40), run["assets.grid.import_cost"]);
    }

    [Theory]
    [InlineData("rules")]
    [InlineData("optimal")]
    public void ItHearsThePriceOfEachStepInItsOwnUnit(string dispatch)
    {
        var keys = "offer: {power: -3 MW}, outcome: {power_price: price}, outputs: [seen_price]";
        var run = Permitted.Simulate(Yaml(keys, dispatch), ProbeFmu.Built(3));

        // In the second step, wind is curtailed.
        Near.Equal([0.01, 0, 0.03, 0.04], run.Column("fmu_tank", "seen_price_per_kwh"));
    }

    [Theory]
    [InlineData(3, 1, "ended with exit code")]
    [InlineData(2, 2, "did not answer within 5 s")]
    [InlineData(2, 3, "refused fmi2DoStep. The tank has burst.")]
    [InlineData(3, 3, "refused fmi3DoStep. The tank has burst.")]
    [InlineData(3, 4, "energy is NaN")]
    [InlineData(2, 5, "ended its simulation at 7200 s")]
    [InlineData(3, 5, "ended its simulation at 7200 s")]
    public void ItsFailureNamesItAndTheStep(int version, int mischief, string words)
    {
        var keys = $"parameters: {{mischief: {mischief}}}, outputs: [energy], timeout: {(mischief == 2 ? 5 : 60)} s";
        var system = Permitted.Load(Yaml(keys), ProbeFmu.Built(version));
        var error = Assert.Throws<ModelException>(() =>
            Simulation.RunPacked(system, cancel: TestContext.Current.CancellationToken)
        );
        Assert.StartsWith("Asset tank failed at 2026-01-01T02:00:00+00:00 (step 3): ", error.Message);
        Assert.Contains(words, error.Message);
    }

    [Theory]
    [InlineData("offer: {power: energy}", "has energy in J, but this is a power")]
    [InlineData("offer: {power: bare_echo}", "units: {bare_echo: MW}")]
    [InlineData("offer: {power: echo}, units: {echo: kW}", "has echo in W, not in kW")]
    [InlineData("offer: {power: ecko}", "Did you mean 'echo'")]
    [InlineData("offer: {least: -echo}", "must hear what it got")]
    [InlineData("inputs: {power: 3 MWh}", "wrong unit")]
    [InlineData("inputs: {power: 3}", "unit is missing")]
    [InlineData("inputs: {echo: 3 MW}", "not an input")]
    [InlineData("inputs: {power: 3 MW}, outcome: {power: power}", "given twice")]
    [InlineData("parameters: {tank_gain: 2}", "only from 0 to 1")]
    [InlineData("parameters: {tank_gain: 1 MW}", "Nothing says in which unit")]
    [InlineData("parameters: {mischief: 0.5}", "whole numbers")]
    [InlineData("parameters: {energy: 1 J}", "does not let it be set")]
    [InlineData("units: {gain: W}", "a name that the asset uses")]
    [InlineData("communication_step: 25 min", "whole number of these")]
    public void WrongWiringIsRefusedWithoutRunningIt(string keys, string words)
    {
        var problem = Assert.Single(Cases.Problems(Yaml(keys), ProbeFmu.Zip(ProbeFmu.Description(3))));
        Assert.Contains(words, problem.Message);
        Assert.Equal(10, problem.Where.Line);
    }

    [Theory]
    [InlineData("../outside.txt")]
    [InlineData("resources\\..\\..\\outside.txt")]
    [InlineData("/outside.txt")]
    [InlineData("C:outside.txt")]
    public void AnEntryOutsideItsFolderIsRefused(string name) =>
        Assert.Contains("outside its own folder", Refusal(ProbeFmu.Zip(ProbeFmu.Description(2), (name, [1]))));

    [Fact]
    public void AnArchiveThatIsTooLargeDamagedOrOfAnotherKindIsRefused()
    {
        // The size of the last entry, as the directory at the end of the file states it.
        var large = ProbeFmu.Zip(ProbeFmu.Description(3), ("resources/large", [1]));
        BinaryPrimitives.WriteInt32LittleEndian(
            large.Bytes.AsSpan(large.Bytes.AsSpan().LastIndexOf("PK\x01\x02"u8) + 24),
            int.MaxValue
        );
        Assert.Contains("more than 1,024 MB", Refusal(large));
        Assert.Contains("no zip file", Refusal(Cases.File("probe.fmu", "text")));
        Assert.Contains(
            "for co-simulation",
            Refusal(ProbeFmu.Zip(ProbeFmu.Description(2).Replace("CoSimulation", "ModelExchange")))
        );
        Assert.Contains("FMI 1.0", Refusal(ProbeFmu.Zip(ProbeFmu.Description(1))));
        Assert.Contains("not well formed", Refusal(ProbeFmu.Zip("<!DOCTYPE a [<!ENTITY b 'c'>]><a/>")));
    }

    [Fact]
    public void DamageEndsInACaseOrAMessage() => Seeded.Check(1500, random =>
        {
            byte[] Damaged(byte[] bytes)
            {
                for (var i = random.Next(1, 4); i > 0; i--)
                {
                    bytes[random.Next(bytes.Length)] = random.Chance(0.5)
                        ? (byte)random.Next(256)
                        : (byte)"019-' "[random.Next(6)];
                }

                return bytes;
            }

            var xml = ProbeFmu.Description(random.Next(2, 4));
            var whole = ProbeFmu.Zip(xml);
            var file = random.Chance(0.5)
                ? whole with
                {
                    Bytes = Damaged(whole.Bytes),
                }
                : ProbeFmu.Zip(Encoding.UTF8.GetString(Damaged(Encoding.UTF8.GetBytes(xml))));
            var yaml = Yaml(
                "parameters: {tank_gain: 1}, offer: {power: resource}, outcome: {power_price: price}, outputs: [energy]"
            );
            var error = Record.Exception(() => Cases.Source(yaml, file).Load(Study.Simulate));
            Assert.True(error is null or InputException, $"{error}");
        });

    [Fact]
    public void OneWithoutCodeForThisMachineSaysWhatItLacks()
    {
        var system = Permitted.Load(Yaml("outputs: [energy]"), ProbeFmu.Zip(ProbeFmu.Description(3)));
        var error = Assert.Throws<ModelException>(() =>
            Simulation.RunPacked(system, cancel: TestContext.Current.CancellationToken)
        );
        Assert.Contains("has no binaries/", error.Message);
    }

    private static string Refusal(IesActors.Input.Files.CaseFile fmu) =>
        Assert.Single(Cases.Problems(Yaml("timeout: 1 s"), fmu)).Message;
}
