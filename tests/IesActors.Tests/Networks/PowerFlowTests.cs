using System.Numerics;
using IesActors.Networks.Power;

namespace IesActors.Tests.Networks;

public class PowerFlowTests
{
    private static readonly Bus Slack = new("a") { Role = BusRole.Reference };

    // Between two held voltages, P = V₁·V₂·sin(δ − shift) / (x·tap).
    [Fact]
    public void FollowsThePowerAngleLawThroughATransformer()
    {
        var flow = Ac(
            [Slack, new("b") { Role = BusRole.Regulated, Voltage = 1.05 }],
            [new("t", 0, 1, 0, 0.2) { Tap = 0.95, Shift = 0.1 }],
            [0, -150]
        );
        Near.Equal(-Math.Asin(1.5 * 0.2 * 0.95 / 1.05) - 0.1, flow.Angle[1]);
        Near.Equal(150, flow.Balancing[0].Real);
    }

    [Fact]
    public void FindsItsWayPastALargePhaseShift()
    {
        var flow = Ac([Slack, new("b")], [new("t", 0, 1, 0, 0.1) { Shift = double.DegreesToRadians(150) }], [0, -10]);
        Near.Equal(Math.Cos(Math.Asin(0.02) / 2), flow.Voltage[1]);
    }

    // An unloaded capacitor b behind x raises the voltage to 1 / (1 − x·b).
    [Fact]
    public void AShuntRaisesTheVoltage() =>
        Near.Equal(1 / 0.98, Ac([Slack, new("b") { Shunt = new(0, 20) }], [new("l", 0, 1, 0, 0.1)], [0, 0]).Voltage[1]);

    // Held at 10 Mvar: V·(V − 1) / x = 0.1.
    [Fact]
    public void ARegulatorAtItsLimitGivesUpItsVoltage()
    {
        var flow = Ac(
            [
                Slack,
                new("b")
                {
                    Role = BusRole.Regulated,
                    Voltage = 1.05,
                    MaxReactive = 10,
                },
            ],
            [new("l", 0, 1, 0, 0.1)],
            [0, 0],
            ReactiveLimits.Regulators
        );
        Near.Equal([10, (1 + Math.Sqrt(1.04)) / 2], [flow.Balancing[1].Imaginary, flow.Voltage[1]]);
    }

    [Fact]
    public void SolvesEachIslandAndLeavesOneWithoutASourceDark()
    {
        Bus[] buses = [Slack, new("b"), Slack with { Name = "c" }, new("d"), new("e"), new("f")];
        var flow = Ac(
            buses,
            [
                new("1", 0, 1, 0, 0.1),
                new("2", 2, 3, 0, 0.1),
                new("3", 4, 5, 0, 0.1),
                new("4", 1, 4, 0, 0.1) { InService = false },
            ],
            [0, -10, 0, -20, 0, -30]
        );
        Near.Equal(
            [10, 20, 0, 0],
            [flow.Balancing[0].Real, flow.Balancing[2].Real, flow.Voltage[5], flow.Flow(2).From.Real]
        );
    }

    // A reactance of 0.1 pu carries at most 5 pu to a load of unity power factor.
    [Fact]
    public void NamesTheBusWhenTheLoadIsPastTheNose() =>
        Assert.Contains(
            "bus b",
            Assert.Throws<NoSolutionException>(() => Ac([Slack, new("b")], [new("l", 0, 1, 0, 0.1)], [0, -510])).Message
        );

    [Fact]
    public void DcFlowSplitsByReactance()
    {
        var flow = new DcPowerFlow(
            new PowerNetwork(
                100,
                [Slack, new("b"), new("c")],
                [new("1", 0, 1, 0, 0.1), new("2", 0, 2, 0, 0.1), new("3", 2, 1, 0, 0.1)]
            )
        );
        flow.Solve([0, -90, 0]);
        Near.Equal(
            [60, 30, 30, 90],
            [flow.Flow(0).From.Real, flow.Flow(1).From.Real, flow.Flow(2).From.Real, flow.Balancing[0].Real]
        );
    }

    private static AcPowerFlow Ac(
        Bus[] buses,
        Branch[] branches,
        Complex[] injection,
        ReactiveLimits limits = ReactiveLimits.Ignored
    )
    {
        var flow = new AcPowerFlow(new PowerNetwork(100, buses, branches), limits);
        flow.Solve(injection);
        return flow;
    }
}
