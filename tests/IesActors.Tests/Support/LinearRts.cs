using System.Globalization;
using IesActors.Model.Assets.ThermalPlants;
using IesActors.Model.Cases;

namespace IesActors.Tests.Support;

/// <summary>15 July of RTS-GMLC as a linear program: each thermal unit runs from zero at its mean cost at full load.</summary>
internal static class LinearRts
{
    private static readonly string[] Day =
    [
        "time.start=2020-07-15T00:00",
        "time.steps=24",
        "reserves=",
        "assets.212_CSP_1=",
        "assets.313_STORAGE_1=",
    ];

    private static readonly string[] Removed = ["commitment", "min_output", "ramp_up", "ramp_down", "cost_curve"];

    public static Case Load(string folder, string security)
    {
        List<string> sets = [.. Day, $"dispatch.security={security}"];
        foreach (var plant in CaseSource.Open(folder, Day).Load(Study.Simulate).Assets.OfType<ThermalPlant>())
        {
            var capacity = plant.Capacity.Max;
            var mean = (plant.Commitment!.NoLoadCost[0] + plant.HourlyCost(0, capacity)) / capacity;
            sets.AddRange(Removed.Where(plant.Has).Select(key => $"{plant.Path}.{key}="));
            sets.Add(string.Create(CultureInfo.InvariantCulture, $"{plant.Path}.cost={mean:R} $/MWh"));
        }

        return CaseSource.Open(folder, [.. sets]).Load(Study.Simulate);
    }
}
