namespace IesActors.Model.Assets;

internal static class AssetTypes
{
    private static readonly Lock Gate = new();

    public static readonly IReadOnlyDictionary<string, Type> BuiltIn = new Dictionary<string, Type>
    {
        ["load"] = typeof(Loads.Load),
        ["grid"] = typeof(GridConnections.GridConnection),
        ["wind_farm"] = typeof(WindFarms.WindFarm),
        ["solar_farm"] = typeof(SolarFarms.SolarFarm),
        ["battery"] = typeof(Batteries.Battery),
        ["thermal"] = typeof(ThermalPlants.ThermalPlant),
        ["gas_plant"] = typeof(GasPlants.GasPlant),
        ["reservoir"] = typeof(Reservoirs.Reservoir),
        ["hydro"] = typeof(HydroPlants.HydroPlant),
        ["power_to_gas"] = typeof(PowerToGas.PowerToGasPlant),
        ["gas_tank"] = typeof(GasTanks.GasTank),
        ["cng_fleet"] = typeof(CngFleets.CngFleet),
        ["gas_load"] = typeof(GasLoads.GasLoad),
        ["gas_supply"] = typeof(GasSupplies.GasSupply),
        ["gas_storage"] = typeof(GasStorages.GasStorage),
    };

    /// <summary>The settings class of each <c>type</c> a case may name, with those that a program has added.</summary>
    public static IReadOnlyDictionary<string, Type> ByName { get; private set; } = BuiltIn;

    public static void Add(string name, Type settings)
    {
        lock (Gate)
        {
            ByName = new Dictionary<string, Type>(ByName) { [name] = settings };
        }
    }
}
