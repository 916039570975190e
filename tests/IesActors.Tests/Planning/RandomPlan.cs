namespace IesActors.Tests.Planning;

/// <summary>A random system, as plain numbers for the checker and as a case for the planner. Size multiplies every flow and volume.</summary>
internal sealed class RandomPlan
{
    public const double PowerShortageCost = 1000;
    public const double GasShortageCost = 5;
    public const double DiscountRate = 0.1;
    public const double MinPressure = 40;
    public const double MaxPressure = 70;

    public RandomPlan(Random random, bool pressures, double size = 1)
    {
        (Stages, Buses, Nodes, Segments, HasPressures) = (
            random.Next(1, pressures ? 5 : 9),
            random.Next(1, 5),
            random.Next(2, 5),
            random.Next(1, 4),
            pressures
        );
        Hours = [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => random.Between(20, 300))];
        double Amount(double low, double high) => size * random.Between(low, high);
        double[] Each(int count, double low, double high) =>
            [.. Enumerable.Range(0, count).Select(_ => Amount(low, high))];
        IEnumerable<(int, int)> Mesh(int count) =>
            [
                .. Enumerable.Range(1, count - 1).Select(i => (random.Next(i), i)),
                .. count > 2 ? [(count - 1, 0)] : Array.Empty<(int, int)>(),
            ];
        var periods = Stages * Hours.Length;
        Lines =
        [
            .. Mesh(Buses).Select(ends => new Line(ends.Item1, ends.Item2, random.Between(0.02, 0.2), Amount(20, 150))),
        ];
        Pipes =
        [
            .. Mesh(Nodes)
                .Select(ends => new Pipe(
                    ends.Item1,
                    ends.Item2,
                    Amount(8000, 30_000),
                    Amount(100, 500),
                    random.Chance(0.3)
                )),
        ];
        Loads = [.. Enumerable.Range(0, Buses).Select(_ => Each(periods, 20, 120))];
        GasLoads = [.. Enumerable.Range(0, Nodes).Select(_ => Each(periods, 0, 9000))];
        Plants =
        [
            .. Enumerable
                .Range(0, 3)
                .Select(i => new Plant(
                    random.Next(Buses),
                    random.Next(Nodes + 1),
                    Amount(30, 120),
                    random.Between(180, 300),
                    i == 0 ? double.NaN : random.Between(90, 200)
                )),
        ];
        Wells =
        [
            .. Enumerable
                .Range(0, 3)
                .Select(i => new Well(
                    i == 0 ? 0 : random.Next(Nodes),
                    Amount(5000, 25_000),
                    [.. Enumerable.Range(0, Stages).Select(_ => random.Between(0.05, 0.6))]
                )),
        ];
        Dams =
        [
            .. Enumerable
                .Range(0, 2)
                .Select(_ => new Dam(
                    random.Next(Buses),
                    Amount(20, 100),
                    random.Between(0.3, 1.2),
                    Each(Stages, 5, 60),
                    random.Chance(0.2) ? 0 : Amount(1e7, 2e8)
                )),
        ];
        Store = new(random.Next(Nodes), random.Chance(0.5), Amount(500, 4000), Amount(2e5, 3e6));
    }

    public int Stages { get; }

    public int Buses { get; }

    /// <summary>A further node, with no load, lies behind a compressor at node 0.</summary>
    public int Nodes { get; }

    public int Segments { get; }

    public bool HasPressures { get; }

    public double[] Hours { get; }

    public Line[] Lines { get; }

    public Pipe[] Pipes { get; }

    public double[][] Loads { get; }

    public double[][] GasLoads { get; }

    public Plant[] Plants { get; }

    public Well[] Wells { get; }

    /// <summary>The first flows into the second. Each starts and must end half full.</summary>
    public Dam[] Dams { get; }

    public GasStore Store { get; }

    public string Yaml()
    {
        static string Map(IEnumerable<string> entries) => "{" + string.Join(", ", entries) + "}";
        var limits = HasPressures ? $"{{min_pressure: {MinPressure} bar, max_pressure: {MaxPressure} bar}}" : "{}";
        var lines = Lines.Select(
            (line, i) =>
                $"l{i}: {{from: b{line.From}, to: b{line.To}, reactance: {line.Reactance} pu, capacity: {line.Capacity} MW}}"
        );
        var pipes = Pipes.Select(
            (pipe, i) =>
                $"q{i}: {{from: n{pipe.From}, to: n{pipe.To}, capacity: {pipe.Capacity} m3/h, one_way: {pipe.OneWay}{(HasPressures ? $", conductance: {pipe.Conductance} m3/h/bar" : "")}}}"
        );
        string[] assets =
        [
            .. Loads.Select((load, i) => $"load{i}: {{type: load, bus: b{i}, demand: {Cases.Values("MW", load)}}}"),
            .. GasLoads.Select(
                (load, i) => $"city{i}: {{type: gas_load, node: n{i}, demand: {Cases.Values("m3/h", load)}}}"
            ),
            .. Plants.Select(
                (plant, i) =>
                    $"g{i}: {{type: gas_plant, bus: b{plant.Bus}, node: n{plant.Node}, capacity: {plant.Capacity} MW, heat_rate: {plant.HeatRate} m3/MWh"
                    + (double.IsNaN(plant.Backup) ? "}" : $", backup_cost: {plant.Backup} $/MWh}}")
            ),
            .. Wells.Select(
                (well, i) =>
                    $"w{i}: {{type: gas_supply, node: n{well.Node}, max_rate: {well.Rate} m3/h, cost: {Cases.Values("$/m3", well.Cost)}}}"
            ),
            .. Dams.Select(
                (dam, i) =>
                    $"h{i}: {{type: hydro, bus: b{dam.Bus}, reservoir: v{i}, capacity: {dam.Capacity} MW, production_ratio: {dam.Ratio} MW/(m3/s)}}"
            ),
            .. Dams.Select(
                (dam, i) =>
                    $"v{i}: {{type: reservoir, inflow: {Cases.Values("m3/s", dam.Inflow)}, max_volume: {dam.Volume} m3, initial_volume: {dam.Volume / 2} m3, "
                    + $"final_volume: {dam.Volume / 2} m3{(i == 0 ? ", downstream: v1" : "")}}}"
            ),
            $"s: {{type: gas_storage, node: n{Store.Node}, cycle: {(Store.Seasonal ? "seasonal" : "short")}, max_injection: {Store.Rate} m3/h, max_withdrawal: {Store.Rate} m3/h, "
                + $"max_volume: {Store.Volume} m3, initial_volume: {Store.Volume / 2} m3, final_volume: {Store.Volume / 2} m3}}",
        ];
        return Planned.Yaml(
            Stages,
            string.Join('\n', assets),
            $"[{string.Join(", ", Hours.Select(hours => $"{hours} h"))}]",
            $"{{shortage_cost: {PowerShortageCost} $/MWh, buses: {Map(Loads.Select((_, i) => $"b{i}: {{}}"))}, lines: {Map(lines)}}}",
            $"{{shortage_cost: {GasShortageCost} $/m3, nodes: {Map(Enumerable.Range(0, Nodes + 1).Select(i => $"n{i}: {limits}"))}, pipes: {Map(pipes)}, "
                + $"compressors: {{k: {{from: n0, to: n{Nodes}, fuel: 2 %, max_ratio: 1.2}}}}}}",
            $", discount_rate: {DiscountRate}, segments: {Segments}"
        );
    }

    internal sealed record Line(int From, int To, double Reactance, double Capacity);

    internal sealed record Pipe(int From, int To, double Capacity, double Conductance, bool OneWay);

    internal sealed record Plant(int Bus, int Node, double Capacity, double HeatRate, double Backup);

    internal sealed record Well(int Node, double Rate, double[] Cost);

    internal sealed record Dam(int Bus, double Capacity, double Ratio, double[] Inflow, double Volume);

    internal sealed record GasStore(int Node, bool Seasonal, double Rate, double Volume);
}
