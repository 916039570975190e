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
            var name = generator.Name;
            var (minOutput, maxOutput) = (
                Math.Max(generator.MinOutput, -1e6),
                Math.Clamp(generator.MaxOutput, Math.Max(generator.MinOutput, -1e6), 1e6)
            );
            var cost = MatpowerCost.OfActivePower(file, generator);
            var breakpoints = Breakpoints(cost, minOutput, maxOutput);
            var fixedOutput = settings.Generators == GeneratorRule.SetPoint;
            yield return new ThermalPlant
            {
                Name = name,
                Path = $"assets.{name}",
                Source = new MapNode(generator.Where, []),
                Type = "thermal",
                Bus = file.Buses[generator.Bus].Name,
                Rating = new Series(maxOutput),
                GivenMinimum = new Series(minOutput),
                CostCurve =
                [
                    .. breakpoints.Zip(breakpoints.Skip(1), (from, to) =>
                        new CostStep
                        {
                            UpTo = to,
                            Cost = new Series(to > from ? (cost.At(to) - cost.At(from)) / (to - from) : 0),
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
                    cost.At(minOutput),
                    generator.Output.Imaginary,
                    Balances: fixedOutput
                        && file.Buses[generator.Bus].Role == BusRole.Reference
                        && balanced.Add(islandOf[generator.Bus]),
                    HasCost: file.Costs is not null
                ),
            };
        }
    }

    /// <summary>The outputs between which a cost is taken as straight.</summary>
    private double[] Breakpoints(MatpowerCost cost, double min, double max)
    {
        if (cost.Polynomial is not { Degree: > 1 } || max <= min)
        {
            return cost.Corners(min, max);
        }

        var pieces = settings.CostSegments;
        return [.. Enumerable.Range(0, pieces).Select(i => min + ((max - min) * i / pieces)), max];
    }
}
