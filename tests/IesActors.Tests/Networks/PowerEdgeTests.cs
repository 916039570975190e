using IesActors.Networks.Power;
using IesActors.Studies.Flows;

namespace IesActors.Tests.Networks;

/// <summary>Networks whose matrices or starting points are awkward, and the limits of a reference bus.</summary>
public class PowerEdgeTests
{
    private const string TwoBuses = """
        function mpc = two
        mpc.baseMVA = 100;
        mpc.bus = [1 3 0 0 10 0 1 1 0 110 1 1.1 0.9; 2 1 20 50 0 0 1 1 0 110 1 1.1 0.9];
        mpc.gen = [1 20 0 10 -10 1 100 1 25 0];
        mpc.branch = [1 2 0 0.1 0 0 0 0 0 0 1 -360 360];
        """;

    // The capacitor cancels the line, so the far bus has the source's voltage, and the middle one 1 − 0.1j · 0.5.
    [Theory]
    [InlineData("aa", "ac", -0.1)]
    [InlineData("mid", "ac", -0.1)]
    [InlineData("aa", "ac", -0.100000000000001)]
    [InlineData("aa", "dc", -0.1)]
    [InlineData("mid", "dc", -0.1)]
    [InlineData("aa", "dc", -0.100000000000001)]
    public void ASeriesCapacitorMayCancelItsLine(string middle, string model, double reactance)
    {
        var power = $$"""
            {model: {{model}}, buses: [src, {{middle}}, b], lines: {line: {from: src, to: {{middle}}, reactance: 0.1 pu},
              capacitor: {from: {{middle}}, to: b, reactance: {{reactance}} pu}, other: {from: src, to: b, reactance: 0.2 pu} } }
            """;
        var run = new Simulated(
            Cases.Yaml(2, "grid: {type: grid, bus: src}\nhomes: {type: load, bus: b, demand: 50 MW}", power: power)
        );
        var angle = double.RadiansToDegrees(model == "ac" ? Math.Atan(0.05) : 0.05);
        Near.Equal([0, -angle], [run.Column("buses", "va_deg", "b")[1], run.Column("buses", "va_deg", middle)[1]]);
        Near.Equal(model == "ac" ? Math.Sqrt(1.0025) : 1, run.Column("buses", "vm_pu", middle)[1]);
    }

    // A load P behind a reactance x has two voltages: V² = ½ ± √(¼ − x²·P²). The start lies beside the lower one.
    [Fact]
    public void ASolutionNearZeroVoltageIsNotKept()
    {
        Bus[] buses = [new("source") { Role = BusRole.Reference }, new("load") { Voltage = 0.05, Angle = -1.5 }];
        var flow = new AcPowerFlow(new PowerNetwork(100, buses, [new("line", 0, 1, 0, 0.1)]), ReactiveLimits.Ignored);
        flow.Solve([0, -50]);
        Near.Equal(Math.Sqrt(0.5 + Math.Sqrt(0.25 - 0.0025)), flow.Voltage[1]);
    }

    [Fact]
    public void ReactancesThatCancelRoundALoopHaveNoDcFlow()
    {
        const string Power = """
            {model: dc, buses: [a, b, c], lines: {p: {from: a, to: b, reactance: 0.1 pu},
              q: {from: b, to: c, reactance: 0.7 pu}, r: {from: c, to: a, reactance: -0.8 pu}}}
            """;
        var error = Record.Exception(() =>
            new Simulated(
                Cases.Yaml(1, "grid: {type: grid, bus: a}\nhomes: {type: load, bus: b, demand: 50 MW}", power: Power)
            )
        );
        Assert.IsType<NoSolutionException>(error?.GetBaseException());
    }

    // With U in kV, U⁴ − (0.4² − 2·R·P)·U² + |Z|²·P² = 0, and the losses are R·P²/U². A shift changes no flow in a radial network.
    [Theory]
    [InlineData(0)]
    [InlineData(90)]
    [InlineData(150)]
    [InlineData(180)]
    [InlineData(330)]
    public void APhaseShiftBeforeAResistiveCableChangesNoFlow(int shift)
    {
        var power = $$"""
            {buses: {mv: {nominal_voltage: 20 kV}, lv: {nominal_voltage: 0.4 kV}, end: {nominal_voltage: 0.4 kV} },
              lines: {trafo: {from: mv, to: lv, resistance: 0.005 ohm, reactance: 0.015 ohm, shift: {{shift}} deg},
              cable: {from: lv, to: end, resistance: 0.04 ohm, reactance: 0 ohm} } }
            """;
        var run = new Simulated(
            Cases.Yaml(1, "grid: {type: grid, bus: mv}\nhomes: {type: load, bus: end, demand: 100 kW}", power: power)
        );
        var half = (0.16 - (2 * 0.045 * 0.1)) / 2;
        var squared = half + Math.Sqrt((half * half) - (((0.045 * 0.045) + (0.015 * 0.015)) * 0.01));
        Near.Equal(0.045 * 0.01 / squared, run["power.losses_mwh"], 1e-8);
    }

    [Theory]
    [InlineData("ac")]
    [InlineData("dc")]
    public void AShuntIsNoLoss(string model)
    {
        var run = Simulate($"{{file: two.m, model: {model}}}");
        Near.Equal(
            [0, 10, 30],
            [run["power.losses_mwh"], run["power.shunt_mwh"], run["assets.gen_1.generated_mwh"]],
            1e-7
        );
    }

    [Fact]
    public void AReferencePastItsReactiveLimitIsListed()
    {
        var violation = Assert.Single(Simulate("{file: two.m, reactive_limits: true}").Violations);
        Assert.Equal((ViolationKind.ReactiveHigh, 10), (violation.Kind, violation.Limit));
        Near.Equal(53.2, violation.Worst, 1e-3);
    }

    [Fact]
    public void AFlowThatCannotKeepItsReactiveLimitsHasNoSolution()
    {
        using var scratch = new Scratch();
        var file = scratch.Write("two.m", TwoBuses);
        var errors = Child.IesIn(scratch.Root, "flow", file, "--q-limits").Exits(3).Errors;
        Assert.Contains("reactive_high", errors);
        Assert.Contains("gives 30 MW", errors);
    }

    private static Simulated Simulate(string power) =>
        new(
            $"format: 1\ntime: {{start: 2026-01-01, step: 1 h, steps: 1}}\npower: {power}",
            Cases.File("two.m", TwoBuses)
        );
}
