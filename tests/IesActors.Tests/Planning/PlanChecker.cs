namespace IesActors.Tests.Planning;

/// <summary>Checks a written plan against the paper's constraints, from the tables and the system's plain numbers alone.</summary>
internal sealed class PlanChecker(RandomPlan system, Planned plan)
{
    private const double Tolerance = 1e-6;

    public void Check()
    {
        var cost = 0.0;
        for (var period = 0; period < system.Stages * system.Hours.Length; period++)
        {
            var discount = Math.Pow(
                1 + RandomPlan.DiscountRate,
                -(period / system.Hours.Length) * system.Hours.Sum() / 8760
            );
            cost += discount * system.Hours[period % system.Hours.Length] * (CheckPower(period) + CheckGas(period));
        }

        CheckStores();
        Near.Equal(cost, plan["total_cost"], 1e-9, "cost");
    }

    private static double Within(double value, double low, double high, string what)
    {
        var slack = Tolerance * Math.Max(1, Math.Max(Math.Abs(low), Math.Abs(high)));
        Assert.True(value >= low - slack && value <= high + slack, $"{what} is {value}, outside {low} to {high}");
        return value;
    }

    private double Value(string table, string column, string name, int period, double low, double high) =>
        Within(plan.Column(table, column, name)[period], low, high, $"{name} {column}");

    private double CheckPower(int period)
    {
        var shortage = system
            .Loads.Select((load, i) => Value("buses", "shortage_mw", $"b{i}", period, 0, load[period]))
            .ToArray();
        var (net, cost) = (
            shortage.Select((unserved, i) => unserved - system.Loads[i][period]).ToArray(),
            RandomPlan.PowerShortageCost * shortage.Sum()
        );
        foreach (var (i, plant) in system.Plants.Index())
        {
            var backup = Value(
                "gas_plant",
                "backup_mw",
                $"g{i}",
                period,
                0,
                double.IsNaN(plant.Backup) ? 0 : plant.Capacity
            );
            net[plant.Bus] += Within(
                backup + Value("gas_plant", "on_gas_mw", $"g{i}", period, 0, plant.Capacity),
                0,
                plant.Capacity,
                "output"
            );
            cost += backup > 0 ? backup * plant.Backup : 0;
        }

        foreach (var (i, dam) in system.Dams.Index())
        {
            net[dam.Bus] += Value("hydro", "output_mw", $"h{i}", period, 0, dam.Capacity);
        }

        // The first lines form a tree, which fixes the angles; the last must agree with them.
        var angle = new double[system.Buses];
        foreach (var (i, line) in system.Lines.Index())
        {
            var flow = Value("branches", "p_from_mw", $"l{i}", period, -line.Capacity, line.Capacity);
            (net[line.From], net[line.To]) = (net[line.From] - flow, net[line.To] + flow);
            angle[line.To] = i < system.Buses - 1 ? angle[line.From] - (flow * line.Reactance) : angle[line.To];
            Near.Equal(flow * line.Reactance, angle[line.From] - angle[line.To], Tolerance, "loop");
        }

        Near.Equal(new double[net.Length], net, 100 * Tolerance);
        return cost;
    }

    private double CheckGas(int period)
    {
        var shortage = system
            .GasLoads.Select((load, i) => Value("nodes", "shortage_m3_h", $"n{i}", period, 0, load[period]))
            .ToArray();
        var compressed = Value("compressors", "flow_m3_h", "k", period, 0, 1e6);
        double[] net = [.. shortage.Select((unserved, i) => unserved - system.GasLoads[i][period]), compressed];
        var cost = RandomPlan.GasShortageCost * shortage.Sum();
        net[0] -= 1.02 * compressed;
        net[system.Store.Node] -= Value(
            "gas_storage",
            "net_injection_m3_h",
            "s",
            period,
            -system.Store.Rate,
            system.Store.Rate
        );
        foreach (var (i, well) in system.Wells.Index())
        {
            var supply = Value("gas_supply", "supply_m3_h", $"w{i}", period, 0, well.Rate);
            (net[well.Node], cost) = (
                net[well.Node] + supply,
                cost + (supply * well.Cost[period / system.Hours.Length])
            );
        }

        foreach (var (i, plant) in system.Plants.Index())
        {
            net[plant.Node] -= plant.HeatRate * plan.Column("gas_plant", "on_gas_mw", $"g{i}")[period];
        }

        double Pressure(int node) =>
            Value("nodes", "pressure_bar", $"n{node}", period, RandomPlan.MinPressure, RandomPlan.MaxPressure);
        foreach (var (i, pipe) in system.Pipes.Index())
        {
            var flow = Value("pipes", "flow_m3_h", $"q{i}", period, pipe.OneWay ? 0 : -pipe.Capacity, pipe.Capacity);
            (net[pipe.From], net[pipe.To]) = (net[pipe.From] - flow, net[pipe.To] + flow);
            if (system.HasPressures)
            {
                // Between k·w and (k + 1)·w, the chord of q² is (2k + 1)·w·q − k·(k + 1)·w².
                var width = pipe.Capacity / system.Segments;
                var k = Math.Floor(Math.Abs(flow) / width);
                var chord =
                    Math.Sign(flow) * ((((2 * k) + 1) * width * Math.Abs(flow)) - (k * (k + 1) * width * width));
                Near.Equal(
                    chord / (pipe.Conductance * pipe.Conductance),
                    Math.Pow(Pressure(pipe.From), 2) - Math.Pow(Pressure(pipe.To), 2),
                    1e-3,
                    "pressure drop"
                );
            }
        }

        _ = system.HasPressures ? Within(Pressure(system.Nodes) / Pressure(0), 1, 1.2, "ratio") : 0;
        Near.Equal(new double[net.Length], net, 1e4 * Tolerance);
        return cost;
    }

    private void CheckStores()
    {
        double[] ByStage(double[] rates) =>
            [
                .. rates
                    .Chunk(system.Hours.Length)
                    .Select(stage => stage.Zip(system.Hours, (rate, hours) => rate * hours).Sum()),
            ];
        void Follow(double[] volumes, IEnumerable<double> gains, double most)
        {
            foreach (var (volume, before, gain) in volumes.Zip(volumes.Prepend(most / 2), gains))
            {
                Near.Equal(
                    0,
                    (Within(volume, 0, most, "volume") - before - gain) / Math.Max(most, 1e6),
                    Tolerance,
                    "store balance"
                );
            }

            Within(volumes[^1], most / 2, most, "final volume");
        }

        var (seconds, fromAbove) = (3600 * system.Hours.Sum(), new double[system.Stages]);
        foreach (var (i, dam) in system.Dams.Index())
        {
            var spilled = plan.Column("reservoir", "spilled_m3_s", $"v{i}")
                .Select(spill => seconds * Within(spill, 0, 1e6, "spill"));
            double[] released =
            [
                .. ByStage(plan.Column("hydro", "output_mw", $"h{i}"))
                    .Zip(spilled, (energy, spill) => (3600 * energy / dam.Ratio) + spill),
            ];
            Follow(
                plan.Column("reservoir", "volume_m3", $"v{i}"),
                dam.Inflow.Select((inflow, stage) => (inflow * seconds) + fromAbove[stage] - released[stage]),
                dam.Volume
            );
            fromAbove = released;
        }

        var injection = plan.Column("gas_storage", "net_injection_m3_h", "s");
        Follow(plan.Column("gas_volumes", "volume_m3", "s"), ByStage(injection), system.Store.Volume);
        Assert.All(system.Store.Seasonal ? injection.Chunk(system.Hours.Length) : [], stage =>
            Near.Equal(stage.Min(), stage.Max(), 1e-4, "seasonal rate")
        );
    }
}
