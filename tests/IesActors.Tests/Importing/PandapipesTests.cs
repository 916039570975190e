using IesActors.Tests.Flows;

namespace IesActors.Tests.Importing;

public class PandapipesTests
{
    // Synthetic: a ring on a hill, and behind it a compressor and a pressure control.
    internal const string Hill = """
        junction tfluid_k height_m
        0 285 0
        1 285 120
        2 285 40
        3 285 60
        4 285 60
        5 285 60
        6 285 60

        ext_grid junction p_bar t_k type
        0 0 12 285 pt

        pipe from_junction to_junction length_km inner_diameter_mm k_mm loss_coefficient sections
        0 0 1 6 150 0.1 2 3
        1 1 2 3 100 0.1 0 1
        2 0 2 8 150 0.2 0 1
        3 4 5 5 100 0.1 0 1

        valve junction element et inner_diameter_mm opened loss_coefficient
        0 2 3 ju 80 true  0
        1 1 1 pi 50 true  6
        2 0 6 ju 80 false 0

        compressor from_junction to_junction pressure_ratio
        0 3 4 1.25

        press_control from_junction to_junction controlled_junction controlled_p_bar control_active
        0 5 6 6 4 true

        sink junction mdot_kg_per_s scaling
        0 1 0.2 1
        1 6 0.5 0.8

        source junction mdot_kg_per_s scaling
        0 2 0.05 1
        """;

    // From pipeflow of pandapipes 0.14.0: the absolute pressures of junctions 1, 3, 5 and 6, and the kg/s of pipe 1.
    [Theory]
    [InlineData("nikuradse", new[] { 12.802810311, 12.823222074, 14.970147586, 5.006064040, 0.081495119 })]
    [InlineData("colebrook", new[] { 12.797139459, 12.816168716, 14.932014907, 5.006064040, 0.079512148 })]
    public void AHillHasPandapipesFlow(string friction, double[] expected)
    {
        var run = Run(PandaJson.Gas(Hill, $$"""{"friction_model": "{{friction}}"}"""));
        const double density = 0.83 - (0.06 * 10.15 / 20);
        var pressures = "1356".Select(node => run.Column("nodes", "pressure_bar", $"{node}")[0]);
        Near.Equal(expected, [.. pressures, run.Column("pipes", "flow_m3_h", "pipe_1")[0] * density / 3600], 1e-7);
        Near.Equal(0.55 * 3600 / density, run.Column("nodes", "balancing_m3_h", "0")[0], 1e-7);
    }

    [Fact]
    public void AFileAndItsImportedCaseGiveTheSameFlow()
    {
        using var scratch = new Scratch();
        var file = scratch.Write("hill.json", PandaJson.Gas(Hill));
        Child.Ies("import", file, "--out", scratch["case"]).Exits(0);
        using var direct = new Flowed(file, "");
        using var imported = new Flowed(scratch["case/case.yaml"], "");
        Assert.Equal(direct.Rows("nodes"), imported.Rows("nodes"));
    }

    [Fact]
    public void TheClassMayComeLast()
    {
        var net = System.Text.Json.Nodes.JsonNode.Parse(PandaJson.Gas(Hill))["_object"];
        Assert.Equal(
            Run(PandaJson.Gas(Hill)).Frames,
            Run($$"""{"_object": {{net}}, "_class": "pandapipesNet"}""").Frames
        );
    }

    [Fact]
    public void EarlierColumnsAreRead()
    {
        const string earlier = """
            pipe from_junction to_junction length_km diameter_m k_mm
            0 0 1 6 0.15 0.1

            valve from_junction to_junction diameter_m opened loss_coefficient
            0 1 2 0.08 true 3
            1 2 3 0.08 true 0
            """;
        var pipes = Run(PandaJson.Gas($"{Hill}\n\n{earlier}")).Case.Gas.Settings.Pipes;
        Assert.Equal([0.15, 0.08, 0.08], pipes.Select(pipe => pipe.Diameter.Value));
    }

    [Theory]
    [InlineData("pump from_junction to_junction in_service\n2 0 1 true", "pump 2: Elements of the table 'pump'")]
    [InlineData("flow_control from_junction to_junction in_service\n0 0 1 true", "'flow_control' are not modelled")]
    [InlineData("heat_exchanger from_junction to_junction in_service\n0 0 1 true", "'heat_exchanger' are not modelled")]
    [InlineData("ext_grid junction p_bar t_k type\n0 0 12 300 pt", "Temperatures that differ")]
    [InlineData("filter from_junction to_junction\n0 0 1", "'filter' are not modelled")]
    [InlineData("ext_grid junction p_bar t_k type", "Nothing holds a pressure")]
    [InlineData(
        "press_control from_junction to_junction controlled_junction control_active\n0 5 6 1 true",
        "'controlled_junction'"
    )]
    [InlineData("compressor from_junction to_junction pressure_ratio\n0 2 4 1.2", "between two heights")]
    [InlineData("sink junction mdot_kg_per_s\n0 9 1", "sink 0, 'junction': There is no junction 9")]
    public void WhatIsWrongOrNotModelledIsRefusedByName(string table, string message) =>
        AssertRefused(PandaJson.Gas($"{Hill}\n\n{table}"), message);

    [Fact]
    public void LiquidsHeatAndOtherLawsAreRefused()
    {
        AssertRefused(PandaJson.Gas(Hill, isGas: false), "'stuff' is a liquid");
        AssertRefused(PandaJson.Gas(Hill, """{"mode": "sequential"}"""), "Heat transfer");
        AssertRefused(PandaJson.Gas(Hill, """{"friction_model": "swamee-jain"}"""), "'swamee-jain' is not modelled");
        AssertRefused(PandaJson.Power("bus vn_kv"), "Name it as 'power.file'");
    }

    internal static Simulated Run(string json) =>
        new(Cases.Yaml(1, "", gas: "{file: net.json}"), Cases.File("net.json", json));

    private static void AssertRefused(string json, string message) =>
        Assert.Contains(message, Assert.Single(Assert.Throws<InputException>(() => Run(json)).Problems).Message);
}
