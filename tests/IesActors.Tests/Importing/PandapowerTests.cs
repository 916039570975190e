using System.Text;
using IesActors.Input.Files;
using IesActors.Studies.Flows;
using IesActors.Tests.Flows;

namespace IesActors.Tests.Importing;

public sealed class PandapowerTests : IDisposable
{
    // Synthetic. Bus 4 is joined to 3, line 2 is open at bus 5, and nothing reaches bus 8.
    internal const string Town = """
        bus vn_kv
        0 110
        1 110
        2 20
        3 20
        4 20
        5 20
        6 10
        7 20
        8 20

        ext_grid bus vm_pu va_degree
        0 0 1.02 10

        line from_bus to_bus length_km r_ohm_per_km x_ohm_per_km c_nf_per_km g_us_per_km max_i_ka parallel in_service
        0 0 1 12 0.12 0.39 9   0 0.6 2 true
        1 2 3 3  0.16 0.12 270 2 0.3 1 true
        2 2 5 4  0.16 0.12 270 0 0.3 1 true
        3 4 5 2  0.16 0.12 270 0 0.3 1 true
        4 5 8 2  0.16 0.12 270 0 0.3 1 false

        trafo hv_bus lv_bus sn_mva vn_hv_kv vn_lv_kv vk_percent vkr_percent pfe_kw i0_percent shift_degree tap_side tap_neutral tap_pos tap_step_percent tap_step_degree tap_changer_type
        0 1 2 25 110 20.5 12 0.3 14 0.4 150 lv 0 -2 1.5 20 Ratio
        1 0 2 25 112 20   11 0.3 14 0.1 150 hv 1 3  -   1  Ideal

        trafo3w hv_bus mv_bus lv_bus sn_hv_mva sn_mv_mva sn_lv_mva vn_hv_kv vn_mv_kv vn_lv_kv vk_hv_percent vk_mv_percent vk_lv_percent vkr_hv_percent vkr_mv_percent vkr_lv_percent pfe_kw i0_percent shift_mv_degree shift_lv_degree tap_side tap_neutral tap_pos tap_step_percent tap_step_degree tap_at_star_point tap_changer_type
        0 1 7 6 40 25 15 110 20 10.5 10 7 12 0.3 0.25 0.35 30 0.8 150 30 mv 0 3 1.2 0 true Ratio

        impedance from_bus to_bus rft_pu xft_pu rtf_pu xtf_pu sn_mva
        0 0 1 0.02 0.08 0.02 0.08 100

        switch bus element et closed z_ohm
        0 3 4 b true  0
        1 5 2 l false 0
        2 7 5 b true  4

        load bus p_mw q_mvar scaling
        0 4 6 2   0.9
        1 5 3 1   1
        2 6 5 1.5 1
        3 8 1 0   1

        sgen bus p_mw q_mvar scaling type
        0 5 2 -0.4 0.5 PV
        1 6 1 0.2  1   CHP
        2 8 3 0    1   PV

        gen bus p_mw vm_pu min_q_mvar max_q_mvar
        0 3 2 1.01 -1 1

        shunt bus p_mw q_mvar vn_kv step
        0 6 0.002 -0.5 10.5 2

        xward bus ps_mw qs_mvar pz_mw qz_mvar r_ohm x_ohm vm_pu
        0 7 0.4 0.1 0.2 0.1 1 30 1

        motor bus pn_mech_mw cos_phi efficiency_percent loading_percent
        0 6 0.5 0.85 95 80

        storage bus p_mw q_mvar
        0 2 -0.5 0.1
        """;

    private const string Pair = """
        bus vn_kv
        0 20
        1 20

        ext_grid bus vm_pu
        0 0 1

        line from_bus to_bus length_km r_ohm_per_km x_ohm_per_km c_nf_per_km max_i_ka
        0 0 1 10 0.4 0 0 0.1

        load bus p_mw q_mvar
        0 1 4 0
        """;

    private const string Transformer =
        "trafo hv_bus lv_bus sn_mva vn_hv_kv vn_lv_kv vk_percent vkr_percent pfe_kw i0_percent";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    // From runpp of the release that each file names: the voltages of buses 5, 6 and 7, the angle of bus 6, and the grid's MW and Mvar.
    [Theory]
    [InlineData(
        "3.3.2",
        "{}",
        new[] { 1.010810892, 1.053909923, 1.042372130, -22.806574671, 10.124197575, 1.126847824 }
    )]
    [InlineData(
        "3.3.2",
        """{"trafo_model": "pi", "enforce_q_lims": true, "calculate_voltage_angles": false}""",
        new[] { 1.005786852, 1.052139644, 1.040517497, -2.839868951, 10.139911750, 3.259997044 }
    )]
    [InlineData(
        "2.14.11",
        "{}",
        new[] { 1.010901575, 1.053508529, 1.043303477, -22.820260961, 10.129277514, 1.246426949 }
    )]
    public void ATownHasPandapowersFlow(string version, string options, double[] expected)
    {
        var tables =
            version[0] == '2'
                ? Town.Replace("tap_step_degree tap_changer_type", "tap_step_degree tap_phase_shifter")
                    .Replace(" tap_changer_type", "")
                    .Replace("true Ratio", "true")
                    .Replace("Ratio", "false")
                    .Replace("Ideal", "true")
                : Town;
        var run = Run(PandaJson.Power(tables, version, options));
        double Bus(string column, string bus) => run.Column("buses", column, bus)[0];

        Near.Equal(
            expected,
            [
                Bus("vm_pu", "5"),
                Bus("vm_pu", "6"),
                Bus("vm_pu", "7"),
                Bus("va_deg", "6"),
                Bus("p_mw", "0"),
                Bus("q_mvar", "0"),
            ],
            1e-7
        );
        Assert.Equal(0, Bus("vm_pu", "8"));
        Near.Equal(1, run["power.unserved_mwh"]);
        Assert.Contains(run.Summary.Warnings, warning => warning.EndsWith("no slack reaches them: sgen_2."));
        Assert.Contains(run.Summary.Warnings, warning => warning.EndsWith("4 is in 3."));
    }

    [Fact]
    public void AFileAndItsImportedCaseGiveTheSameFlow()
    {
        var file = _scratch.Write("town.json", PandaJson.Power(Town));
        Child.Ies("import", file, "--out", _scratch["case"]).Exits(0);
        using var direct = new Flowed(file, "");
        using var imported = new Flowed(_scratch["case/case.yaml"], "");
        Assert.Equal(direct.Rows("branches"), imported.Rows("branches"));
        Assert.Contains("costs are not read", Child.Ies("flow", file, "--optimal").Exits(2).Errors);
    }

    // Through 4 ohm from 20 kV, P = U·(20 − U)/4, so U = 10 + √(100 − 4·P).
    [Fact]
    public void TheCasesKeysLieOverTheFiles()
    {
        var run = new Simulated(
            Cases.Yaml(
                2,
                "more: {type: load, bus: 1, demand: 1 MW}",
                power: "{file: net.json, load_scale: {values: [0.5, 2]}, buses: {1: {min_voltage: 0.95 pu}}}"
            ),
            Cases.File("net.json", PandaJson.Power(Pair))
        );
        Near.Equal([(10 + Math.Sqrt(88)) / 20, 0.9], run.Column("buses", "vm_pu", "1"));
        Assert.Equal(1, run["violations.voltage_low"]);

        // √3 · 20 kV · 0.1 kA is the rating, and 9 MW at 18 kV take 10 MW from the grid.
        Near.Equal(100 * 10 / (2 * Math.Sqrt(3)), run.Column("branches", "loading_percent")[1]);
    }

    [Fact]
    public void ABusThatASwitchJoinsToAnotherIsExplained() =>
        Assert.Contains(
            "bus 4 part of bus 3",
            Assert
                .Single(
                    Cases.Problems(
                        Cases.Yaml(1, "", power: "{file: net.json, buses: {4: {max_voltage: 1 pu}}}"),
                        Cases.File("net.json", PandaJson.Power(Town))
                    )
                )
                .Message
        );

    // Behind a ratio of 1 and no load, only the magnetising branch draws power: 2 kW at 1 pu, less a trace for its own drop.
    [Fact]
    public void IronLossesAreBranchLossesUnderBothDispatches()
    {
        var file = Cases.File(
            "net.json",
            PandaJson.Power($"{Pair}\n\nline length_km\n\nload bus\n\n{Transformer}\n0 0 1 1 20 20 6 1 2 0.2")
        );
        var yaml = Cases.Yaml(1, "ext_grid_0: {price: 100 $/MWh}", power: "{file: net.json}");
        Assert.All([yaml, yaml + "\ndispatch: {method: optimal}"], text =>
        {
            var run = new Simulated(text, file);
            Near.Equal(0.002, run["power.losses_mwh"], 1e-7);
            Near.Equal(0.2, run["total_cost"], 1e-5);
        });
    }

    [Fact]
    public void EarlyLayoutsAndPythonsNaNAreRead()
    {
        const string early = """
            // A comment
            {"version": "2.0.1", "f_hz": {"_class": "float64", "_object": 50}, "std_types": {"NaN": NaN, "most": -Infinity},
             "bus": {"_class": "DataFrame", "_object": "{\"vn_kv\": {\"7\": 20}}"},
             "ext_grid": {"_class": "DataFrame", "_object": "{\"bus\": {\"0\": 7.0}, \"vm_pu\": {\"0\": 1.03}}"}}
            """;
        Assert.Equal([1.03], Run(early).Column("buses", "vm_pu", "7"));
    }

    [Theory]
    [InlineData("svc bus in_service\n0 1 false\n3 1 true", "svc 3: Elements of the table 'svc' are not modelled")]
    [InlineData("dcline from_bus to_bus in_service\n0 0 1 true", "dcline 0: Elements")]
    [InlineData(
        "controller object in_service\n0 {\"_class\":\"DiscreteTapControl\"} true",
        "this 'DiscreteTapControl' may change"
    )]
    [InlineData("load bus p_mw q_mvar const_z_percent\n2 1 1 0 30", "load 2, 'const_z_percent': A load that follows")]
    [InlineData("load bus p_mw q_mvar const_i_q_percent\n2 1 1 0 30", "load 2, 'const_i_q_percent'")]
    [InlineData("ext_grid bus vm_pu\n0 0 1\n1 1 1", "ext_grid 1: ext_grid_0 balances this island")]
    [InlineData("ext_grid bus vm_pu in_service\n0 0 1 false", "Nothing balances the network")]
    [InlineData("gen bus p_mw vm_pu\n0 0 1 1.05", "gen 0, 'vm_pu': ext_grid_0 holds bus 0 at another voltage")]
    [InlineData("gen bus p_mw vm_pu reactive_capability_curve\n0 1 1 1 true", "'reactive_capability_curve'")]
    [InlineData("shunt bus p_mw q_mvar step_dependency_table\n0 1 0 1 true", "'step_dependency_table'")]
    [InlineData(
        "impedance from_bus to_bus rft_pu xft_pu xtf_pu sn_mva\n0 0 1 0 0.1 0.2 1",
        "'xtf_pu': An impedance that differs"
    )]
    [InlineData(Transformer + " tap_dependency_table\n0 0 1 1 20 20 6 1 1 1 true", "trafo 0, 'tap_dependency_table'")]
    [InlineData(Transformer + " tap_dependent_impedance\n0 0 1 1 20 20 6 1 1 1 true", "'tap_dependent_impedance'")]
    [InlineData(Transformer + " leakage_reactance_ratio_hv\n0 0 1 1 20 20 6 1 1 1 0.3", "'leakage_reactance_ratio_hv'")]
    [InlineData(Transformer + "\n0 0 1 1 20 20 6 7 1 1", "'vk_percent': It must not be zero, or smaller")]
    [InlineData("load bus p_mw q_mvar\n0 9 1 0", "load 0, 'bus': There is no bus 9")]
    [InlineData("load bus p_mw q_mvar\n0 1 - 0", "load 0, 'p_mw': This is blank")]
    [InlineData("load bus p_mw q_mvar\n0 1 much 0", "'much' is not a number")]
    [InlineData("load bus p_mw q_mvar\n0 1 1 0\n0 1 1 0", "a whole number of its own")]
    [InlineData("load bus p_mw q_mvar\n0 1 1", "load: This is not a table")]
    [InlineData("switch bus element et closed\n0 0 5 l false", "There is no line 5")]
    public void WhatIsWrongOrNotModelledIsRefusedByName(string table, string message) =>
        AssertRefused(PandaJson.Power($"{Pair}\n\n{table}"), message);

    [Fact]
    public void OptionsReleasesAndOtherNetworksAreRefused()
    {
        AssertRefused(PandaJson.Power(Pair, options: """{"distributed_slack": true}"""), "'distributed_slack'");
        AssertRefused(PandaJson.Power(Pair, version: "1.6.1"), "pandapower 2 and 3 are read");
        AssertRefused(PandaJson.Gas("junction pn_bar"), "Name it as 'gas.file'");
        AssertRefused("""{"_class": "MultiNet", "_object": {}}""", "multinet");
        AssertRefused(PandaJson.Power(Pair)[..^40], "not valid JSON");
    }

    [Theory]
    [InlineData("grid.mat", "MATLAB 5.0 MAT-file\0\0", "savecase")]
    [InlineData("grid.bin", "MATLAB 7.3 MAT-file\0\0", "savecase")]
    [InlineData("grid.RAW", "anything", "psse2mpc")]
    [InlineData("grid.txt", "0,   100.00, 33, 0, 1, 60.00\nA title\n", "psse2mpc")]
    [InlineData("grid.sav", "\0\0", "as a RAW file")]
    [InlineData("grid.p", "\u0080\u0002}", "to_json")]
    public void OtherFormatsGetAdvice(string name, string start, string advice)
    {
        var file = new CaseFile(name, Encoding.Latin1.GetBytes(start));
        File.WriteAllBytes(_scratch[name], file.Bytes);
        Assert.Contains(advice, Assert.Throws<InputException>(() => CaseSource.Open(_scratch[name])).Message);
        Assert.Contains(
            advice,
            Assert.Single(Cases.Problems(Cases.Yaml(1, "", power: $"{{file: {name}}}"), file)).Message
        );
    }

    [Fact]
    public void OptimalDispatchRemovesTheFeedersOvervoltage()
    {
        var source = CaseSource.Open(Places.Example("solar-feeder"));
        Simulated Variant(string name) => new(source.Variant(name).Load(Study.Simulate));
        var rules = Variant("rules");
        var optimal = Variant("optimal");
        var reactive = Variant("reactive");

        // From pandapower 3.3.2, with half the load and 88 kW of sun.
        Near.Equal(1.08547933, rules.Column("buses", "vm_pu", "5").Max(), 1e-8);
        Assert.Contains(rules.Violations, violation => violation.Kind == ViolationKind.VoltageHigh);

        // Sun is worth its export price, so it is curtailed no further than to the limit.
        Assert.All([optimal, reactive], run =>
        {
            Assert.Empty(run.Violations);
            Near.Equal(1.05, run.Column("buses", "vm_pu", "5").Max(), 1e-6);
        });
        Assert.InRange(reactive["assets.sun.curtailed_mwh"], 1e-3, optimal["assets.sun.curtailed_mwh"] - 1e-3);
    }

    internal static Simulated Run(string json) =>
        new(Cases.Yaml(1, "", power: "{file: net.json}"), Cases.File("net.json", json));

    private static void AssertRefused(string json, string message)
    {
        var problem = Assert.Single(Assert.Throws<InputException>(() => Run(json)).Problems);
        Assert.Equal("net.json", problem.Where.File);
        Assert.Contains(message, problem.Message);
    }
}
