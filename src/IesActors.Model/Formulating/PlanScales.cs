using IesActors.Model.Assets.Demands;
using IesActors.Model.Assets.GasLoads;
using IesActors.Model.Assets.HydroPlants;
using IesActors.Model.Assets.Loads;
using IesActors.Model.Assets.Reservoirs;

namespace IesActors.Model.Formulating;

/// <summary>Typical sizes of a case's quantities, about a hundredth of the largest, by which its programs are scaled.</summary>
internal sealed class PlanScales
{
    /// <summary>MWh for each m³ of gas: a power plant's yield. It only weighs penalties and scales.</summary>
    public const double GasEnergy = 1.0 / 200;

    public PlanScales(Case system)
    {
        var demand = system.Assets.OfType<Load>().Sum(load => Math.Abs(load.Demand.Max));
        demand += system
            .Assets.OfType<PlaceDemand>()
            .Where(other => other.Price is null)
            .Sum(other => Math.Abs(other.Demand.Max) * other.Unit.Energy);
        var gasDemand = system.Assets.OfType<GasLoad>().Sum(load => load.Demand.Max);
        var plants = system
            .Assets.SelectMany(asset => asset.Sizes(_ => 0))
            .Where(size => size.Price == Measure.CapacityPrice)
            .Sum(size => size.Size);
        Power =
            (
                demand > 0 ? demand
                : plants > 0 ? plants
                : gasDemand > 0 ? gasDemand * GasEnergy
                : 1
            ) / 100;
        Gas = gasDemand > 0 ? Math.Max(gasDemand / 100, Power / GasEnergy / 1000) : Power / GasEnergy;
        HighestPressure = system
            .Gas.Nodes.Select(node => node.Pressure?.Max ?? node.MaxPressure)
            .Where(double.IsFinite)
            .DefaultIfEmpty(double.PositiveInfinity)
            .Max();
        SquaredPressure = Math.Pow(double.IsFinite(HighestPressure) ? HighestPressure : 70, 2) / 100;
        var ratios = system
            .Assets.OfType<HydroPlant>()
            .ToLookup(plant => plant.Reservoir, plant => plant.ProductionRatio);
        WaterEnergy = system
            .Assets.OfType<Reservoir>()
            .ToDictionary(
                reservoir => reservoir.Name,
                reservoir =>
                    (
                        reservoir
                            .Below(system)
                            .Append(reservoir)
                            .Sum(passed => ratios[passed.Name].DefaultIfEmpty().Max())
                            is > 0
                                and var ratio
                            ? ratio
                            : 1
                    ) / 3600
            );
    }

    /// <summary>The MWh that a m³ of each reservoir makes on its way down. Water that passes no turbine is weighed as if it fell 100 m.</summary>
    public Dictionary<string, double> WaterEnergy { get; }

    public double Power { get; }

    public double Gas { get; }

    public double SquaredPressure { get; }

    public double HighestPressure { get; }
}
