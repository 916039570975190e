using IesActors.Input.Documents;
using IesActors.Model.Assets.Loads;
using IesActors.Model.Assets.ThermalPlants;
using IesActors.Networks.Power;

namespace IesActors.Model.Grids;

/// <summary>Makes assets of a MATPOWER file's loads (load_BUS) and generators (gen_ROW).</summary>
internal sealed class MatpowerAssets(MatpowerCase file, PowerSettings settings, IEnumerable<string> gridBuses)
{
    public IEnumerable<Asset> Create()
    {
        var scale = settings.LoadScale;
        Series Scaled(double value) => Series.From(step => value * scale[step], scale);
        foreach (var (i, demand) in file.Demand.Index().Where(bus => bus.Item != 0))
        {
            var name = $"load_{file.Buses[i].Name}";
            yield return new Load
            {
                Name = name,
                Path = $"assets.{name}",
                Type = "load",
                Bus = file.Buses[i].Name,
                Demand = Scaled(demand.Real),
                Reactive = Scaled(demand.Imaginary),
            };
        }

        // The first generator at a reference bus balances its island, unless a grid connection does.
        var islandOf = PowerNetwork.FindIslands(file.Buses.Length, file.Branches, out _);
        var balanced = gridBuses
            .Select(bus => islandOf[Array.FindIndex(file.Buses, known => known.Name == bus)])
            .ToHashSet();
        foreach (var generator in file.Generators)
        {
            var name = $"gen_{generator.Row + 1}";
            var (minOutput, maxOutput) = (
                Math.Max(generator.MinOutput, -1e6),
                Math.Clamp(generator.MaxOutput, Math.Max(generator.MinOutput, -1e6), 1e6)
            );
            var cost = CostFunction(generator, minOutput, maxOutput, out var breakpoints);
            var fixedOutput = settings.Generators == GeneratorRule.SetPoint;
            yield return new ThermalPlant
            {
                Name = name,
                Path = $"assets.{name}",
                Source = new MapNode(generator.Where, []),
                Type = "thermal",
                Bus = file.Buses[generator.Bus].Name,
                Capacity = new Series(maxOutput),
                MinOutput = new Series(minOutput),
                CostCurve =
                [
                    .. breakpoints.Zip(breakpoints.Skip(1), (from, to) =>
                        new CostStep
                        {
                            UpTo = to,
                            Cost = new Series(to > from ? (cost(to) - cost(from)) / (to - from) : 0),
                        }
                    ),
                ],
                Strategy = new()
                {
                    Rule = fixedOutput ? ThermalRule.SetPoint : ThermalRule.MeritOrder,
                    Output = Scaled(generator.Output.Real),
                },
                FromFile = new(
                    minOutput,
                    cost(minOutput),
                    generator.Output.Imaginary,
                    Balances: fixedOutput
                        && file.Buses[generator.Bus].Role == BusRole.Reference
                        && balanced.Add(islandOf[generator.Bus]),
                    HasCost: file.Costs is not null
                ),
            };
        }
    }

    /// <summary>The generator's $/h as a function of MW, and the outputs between which it is taken as straight.</summary>
    private Func<double, double> CostFunction(
        MatpowerGenerator generator,
        double min,
        double max,
        out double[] breakpoints
    )
    {
        breakpoints = [min, max];
        if (file.Costs is not { } table)
        {
            return _ => 0;
        }

        var row = generator.Row;
        var (model, count) = row < table.Rows ? (table[row, 0], table[row, 3]) : (0, 0);
        var width = model == 1 ? 2 * count : count;
        if (
            model is not (1 or 2)
            || !double.IsInteger(count)
            || count < 3 - model
            || width > table.Columns - 4
            || Enumerable.Range(4, (int)width).Any(column => !double.IsFinite(table[row, column]))
        )
        {
            throw new InputException(
                row < table.Rows ? new Location(file.File, table.Lines[row]) : generator.Where,
                $"Generator {row + 1} needs a row of mpc.gencost with model 1 or 2 and as many numbers as it announces."
            );
        }

        double[] numbers = [.. Enumerable.Range(4, (int)width).Select(column => table[row, column])];
        if (model == 2)
        {
            var pieces =
                numbers.SkipLast(2).Any(coefficient => coefficient != 0) && max > min ? settings.CostSegments : 1;
            breakpoints = [.. Enumerable.Range(0, pieces).Select(i => min + ((max - min) * i / pieces)), max];
            return output => numbers.Aggregate(0.0, (sum, coefficient) => (sum * output) + coefficient);
        }

        var points = numbers.Chunk(2).DistinctBy(point => point[0]).OrderBy(point => point[0]).ToArray();
        breakpoints = [min, .. points.Select(point => point[0]).Where(output => output > min && output < max), max];
        return output =>
        {
            var i = Math.Min(Math.Max(0, Array.FindLastIndex(points, point => point[0] <= output)), points.Length - 2);
            return i < 0
                ? points[0][1]
                : points[i][1]
                    + ((output - points[i][0]) * (points[i + 1][1] - points[i][1]) / (points[i + 1][0] - points[i][0]));
        };
    }
}
