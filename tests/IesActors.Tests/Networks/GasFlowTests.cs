using IesActors.Networks.Gas;

namespace IesActors.Tests.Networks;

public class GasFlowTests
{
    private const double Air = 1.01325;

    // The battery paper's Eqs. 5 and 6 for its pipe 0–1.
    [Fact]
    public void ReproducesTheBatteryPapersPipe() =>
        Near.Equal(
            3.947,
            Solve([10, 0], [0, 15_000], Pipe(0, 1, 100 / Math.Sqrt(6.4575e-7 * 10 / Math.Pow(0.28, 5)))).Pressure(1),
            1e-4
        );

    [Fact]
    public void ParallelPipesShareByConductance() =>
        Near.Equal([100, 300], Solve([50, 0], [0, 400], Pipe(0, 1, 10), Pipe(0, 1, 30)).Flow);

    [Fact]
    public void TwoHeldPressuresDriveAFlow() => Near.Equal(400, Solve([50, 30], [0, 0], Pipe(0, 1, 10)).Balancing(0));

    [Fact]
    public void SolvesOneNodeDeadEndsAndBalancedLoops()
    {
        Near.Equal(5, Solve([50], [5]).Balancing(0));
        Near.Equal([0, 0, 0], Solve([50, 0, 0], [0, 0, 0], Pipe(0, 1, 10), Pipe(1, 2, 10), Pipe(2, 0, 10)).Flow, 1e-7);
        Near.Equal(
            [100, 100, 0, 0],
            Solve([50, 0, 0, 0], [0, 100, 100, 0], Pipe(0, 1, 10), Pipe(0, 2, 10), Pipe(1, 2, 10), Pipe(2, 3, 10)).Flow,
            1e-7
        );
    }

    [Fact]
    public void DeliversWhatThePipeCanAndNamesTheRest()
    {
        var flow = Solve([10, 0], [0, 500], Pipe(0, 1, 10));
        Near.Equal([Air, 500 - (10 * Math.Sqrt(100 - (Air * Air)))], [flow.Pressure(1), flow.Shortage[1]]);
    }

    [Theory]
    [InlineData(1.5, double.PositiveInfinity, 60)]
    [InlineData(1.5, 55, 55)]
    [InlineData(1.2, 55, 48)]
    [InlineData(1.5, 30, 40)]
    public void ACompressorKeepsToItsRatioAndItsOutletPressure(double ratio, double outlet, double expected)
    {
        // With 2 % fuel, 300 m³/h reach the compressor and take 50 bar down to 40.
        var flow = Solve(
            [50, 0, 0],
            [0, 0, 300 / 1.02],
            Pipe(0, 1, 10),
            new("k", 1, 2)
            {
                OneWay = true,
                Fuel = 0.02,
                Compression = new(ratio, outlet),
            }
        );
        Near.Equal([300, 40, expected], [flow.Balancing(0), flow.Pressure(1), flow.Pressure(2)]);
    }

    [Fact]
    public void NothingFlowsBackThroughAOneWayLink()
    {
        var flow = Solve([0, 50], [20, 0], Pipe(0, 1, 10) with { OneWay = true });
        Near.Equal([0, 20], [flow.Flow[0], flow.Shortage[0]]);
        Near.Equal([0], Solve([30, 50], [0, 0], Pipe(0, 1, 10) with { OneWay = true }).Flow);
    }

    [Fact]
    public void RandomNetworksObeyEveryLaw() => Seeded.Check(400, random =>
        {
            var count = random.Next(2, 14);
            double[] held =
            [
                .. Enumerable.Range(0, count).Select(i => i == 0 || random.Chance(0.1) ? random.Between(30, 60) : 0),
            ];
            double[] demand =
            [
                .. Enumerable.Range(0, count).Select(_ => random.Chance(0.3) ? 0 : random.Between(-100, 400)),
            ];
            var ends = Enumerable
                .Range(1, count - 1)
                .Select(i => (random.Next(i), i))
                .Concat(Enumerable.Range(0, count / 2).Select(_ => (random.Next(count), random.Next(count))));
            var pipes = ends.Where(pair => pair.Item1 != pair.Item2)
                .Select(pair =>
                    (From: pair.Item1, To: pair.Item2, K: Math.Exp(random.Between(1, 6)), OneWay: random.Chance(0.15))
                )
                .ToList();
            var flow = Solve(
                held,
                demand,
                [.. pipes.Select(pipe => Pipe(pipe.From, pipe.To, pipe.K) with { OneWay = pipe.OneWay })]
            );

            double[] balance =
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(i => flow.Balancing(i) + flow.Shortage[i] - flow.Refused[i] - demand[i]),
            ];
            foreach (var (i, pipe) in pipes.Index())
            {
                var (q, drop) = (
                    flow.Flow[i],
                    Math.Pow(flow.Pressure(pipe.From), 2) - Math.Pow(flow.Pressure(pipe.To), 2)
                );
                (balance[pipe.From], balance[pipe.To]) = (balance[pipe.From] - q, balance[pipe.To] + q);
                Assert.False(pipe.OneWay && q < -1e-6, "reverse flow");
                if (!double.IsNaN(drop))
                {
                    Near.Equal(
                        pipe.OneWay ? Math.Max(0, drop) : drop,
                        q * Math.Abs(q) / (pipe.K * pipe.K),
                        1e-5,
                        "drop"
                    );
                }
            }

            Near.Equal(new double[count], balance, 1e-6);
            Assert.All(Enumerable.Range(0, count), i =>
                Assert.False(
                    flow.Pressure(i) < Air - 1e-6 || (flow.Shortage[i] > 1e-6 && flow.Pressure(i) > Air + 1e-6),
                    $"node {i}"
                )
            );
        });

    // Hagen–Poiseuille and the rough-pipe term, by hand: Re = 4·m / (π·D·μ).
    [Theory]
    [InlineData("Nikuradse", 0.019627 + (64 / 1.2732e6))]
    [InlineData("Colebrook", 0.019863)]
    public void FrictionFollowsItsLaw(string law, double friction)
    {
        var gas = new GasProperties(0.8, 1e-5, 273.15, 1, 0, Enum.Parse<FrictionLaw>(law), Air, 273.15);
        var flow = Solve(
            [50, 0, 0],
            [0, 4500, 0],
            new("p", 0, 1) { Law = new DarcyLaw(gas, 1000, 0.1, 1e-4, 0, 0) },
            new("idle", 1, 2) { Law = new DarcyLaw(gas, 1000, 0.1, 1e-4, 0, 0) }
        );
        var dropPerFriction = 1000 / 0.1 * (101325 / 0.8) / Math.Pow(Math.PI * 0.01 / 4, 2) / 1e10;
        Near.Equal(1, (2500 - Math.Pow(flow.Pressure(2), 2)) / dropPerFriction / friction, 1e-3);
    }

    // At rest, p = p₀ · exp(g·Δh / c).
    [Fact]
    public void StillGasFollowsTheBarometricLaw()
    {
        var gas = new GasProperties(0.8, 1e-5, 273.15, 1, 0, FrictionLaw.Nikuradse, Air, 273.15);
        Near.Equal(
            50 * Math.Exp(9.81 * 100 / (101325 / 0.8)),
            Solve([50, 0], [0, 0], new GasLink("p", 0, 1) { Law = new DarcyLaw(gas, 1000, 0.1, 1e-4, 0, 100) })
                .Pressure(1),
            1e-6
        );
    }

    private static GasLink Pipe(int from, int to, double conductance) =>
        new($"{from}-{to}", from, to) { Law = new WeymouthLaw(conductance) };

    /// <summary>A pressure of zero is not held; a negative demand is a supply.</summary>
    private static GasFlow Solve(double[] held, double[] demand, params GasLink[] links)
    {
        var flow = new GasFlow(
            new GasNetwork([.. held.Select((pressure, i) => new GasNode($"n{i}", 0, pressure > 0))], links)
        );
        for (var i = 0; i < held.Length; i++)
        {
            (flow.HeldPressure[i], flow.Demand[i], flow.Supply[i]) = (
                held[i],
                Math.Max(0, demand[i]),
                Math.Max(0, -demand[i])
            );
        }

        flow.Solve();
        return flow;
    }
}
