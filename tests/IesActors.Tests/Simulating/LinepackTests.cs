namespace IesActors.Tests.Simulating;

public class LinepackTests
{
    private const string Pipe = "conductance: 5000 m3/h/bar, volume: 40000 m3";
    private const string Town = "town: {type: gas_load, node: end, demand: 150000 m3/h}";

    [Fact]
    public void GasIsConservedThroughPeaksTripsAndShortages() => Seeded.Check(12, random =>
        {
            var demand = Cases.Values(
                "m3/h",
                Enumerable.Range(0, 24).Select(_ => 4e5 * Math.Pow(random.NextDouble(), 2))
            );
            var station = Cases.Values("m3/h", Enumerable.Range(0, 24).Select(_ => random.Next(4) == 0 ? 0 : 1e6));
            var pipe = random.Next(2) == 0 ? Pipe : "length: 90 km, diameter: 0.6 m, roughness: 0.02 mm";
            var run = new Simulated(
                Yaml(
                    24,
                    $"town: {{type: gas_load, node: end, demand: {demand}}}",
                    $"{random.Next(5, 120)} min",
                    random.Next(1, 7),
                    pipe,
                    station
                )
            );
            var drawn =
                (run.Case.StepHours * run.Column("gas_load", "demand_m3_h").Sum())
                - run["gas.shortage_m3"]
                + run["gas.compressor_fuel_m3"];
            Near.Equal(run["gas.initial_linepack_m3"] + run["gas.balancing_m3"], drawn + run["gas.final_linepack_m3"]);
        });

    [Fact]
    public void ConstantDemandSettlesToTheSteadyState()
    {
        var demand = Cases.Values("m3/h", Enumerable.Range(0, 200).Select(step => step == 0 ? 0 : 150000.0));
        var run = new Simulated(Yaml(200, $"town: {{type: gas_load, node: end, demand: {demand}}}"));
        var pressures = run.Column("nodes", "pressure_bar", "end");
        Near.Equal([70, Math.Sqrt((70 * 70) - (30 * 30))], [pressures[0], pressures[^1]]);
        Assert.InRange(pressures[1], 65, 69);

        // At rest, the pipe holds its volume times p/p_ref times T_ref/T.
        Near.Equal(40000 * 70 / 1.01325 * 273.15 / 288.15, run.Column("linepack", "linepack_m3")[0]);
    }

    [Fact]
    public void ResultsConvergeAsStepsAndCellsShrink()
    {
        // Demand steps up at the end of the first hour, and the pressure is read an hour later.
        static double After(int perHour, int cells) =>
            new Simulated(
                Yaml(
                    2 * perHour,
                    $"town: {{type: gas_load, node: end, demand: {Cases.Values("m3/h", Enumerable.Range(0, 2 * perHour).Select(step => step < perHour ? 1e5 : 2e5))}}}",
                    $"{60.0 / perHour} min",
                    cells
                )
            ).Column("nodes", "pressure_bar", "end")[^1];

        // The scheme is of first order in time and of second order in space.
        Assert.InRange((After(8, 8) - After(16, 8)) / (After(16, 8) - After(32, 8)), 1.8, 2.2);
        Assert.InRange((After(8, 4) - After(8, 8)) / (After(8, 8) - After(8, 16)), 3.5, 4.5);
    }

    [Fact]
    public void ACompressorTripPlaysOutOverHoursAndCutsThePlantBeforeTheTown()
    {
        const string Assets = """
            grid: {type: grid, bus: b, price: 900 $/MWh}
            city: {type: load, bus: b, demand: 200 MW}
            plant: {type: gas_plant, bus: b, node: end, capacity: 200 MW, heat_rate: 250 m3/MWh, min_pressure: 45 bar}
            """;
        var run = new Simulated(
            Yaml(
                12,
                $"{Assets}\n{Town}",
                station: Cases.Values("m3/h", Enumerable.Range(0, 12).Select(step => step < 2 ? 1e6 : 0))
            )
        );
        var (output, pressure) = (run.Column("gas_plant", "output_mw"), run.Column("nodes", "pressure_bar", "end"));
        Near.Equal([200, 200, 200, 200, 0], [.. output[..4], output[^1]], 1e-6);
        Assert.All(output.Zip(pressure), step => Assert.True(step.First < 1e-6 || step.Second >= 45 - 1e-6));
        Assert.Equal(0, run["gas.shortage_m3"]);
    }

    [Fact]
    public void APlantTakesOnlyTheGasThatKeepsItsPressure()
    {
        var run = new Simulated(
            Cases.Yaml(
                1,
                $"city: {{type: load, bus: b, demand: 900 MW}}\nplant: {{type: gas_plant, bus: b, node: end, capacity: 900 MW, heat_rate: 250 m3/MWh, min_pressure: 56 bar}}\n{Town}",
                gas: "{nodes: {head: {pressure: 70 bar}, end: {}}, pipes: {p: {from: head, to: end, conductance: 5000 m3/h/bar}}}"
            )
        );

        // 5000 · √(70² − 56²) = 210,000 m3/h arrive, and the town takes 150,000.
        Near.Equal([60000 / 250, 0], [run["assets.plant.generated_mwh"], run["gas.shortage_m3"]], 1e-7);
    }

    [Fact]
    public void AGasNetworkNeedsNoBuses() =>
        Near.Equal(
            2 * 150000 * 1.01,
            new Simulated(Yaml(2, Town).Replace("power: {buses: [b]}\n", "", StringComparison.Ordinal))[
                "gas.balancing_m3"
            ]
        );

    [Fact]
    public void LinepackNeedsAPressureToStartFrom() =>
        Assert.Contains(
            "needs a pressure",
            Assert
                .Single(Cases.Problems(Yaml(1, Town).Replace("pressure: 50 bar", "", StringComparison.Ordinal)))
                .Message
        );

    internal static string Yaml(
        int steps,
        string assets,
        string step = "1 h",
        int cells = 4,
        string pipe = Pipe,
        string station = "1e6 m3/h"
    ) =>
        Cases.Yaml(
            steps,
            assets,
            step,
            gas: $$"""
            {linepack: true, pipe_cells: {{cells}}, density: 0.78 kg/m3, nodes: {well: {pressure: 50 bar}, head: {}, end: {} },
              compressors: {c: {from: well, to: head, outlet_pressure: 70 bar, fuel: 1 %, capacity: {{station}} } }, pipes: {p: {from: head, to: end, {{pipe}} } } }
            """
        );
}
