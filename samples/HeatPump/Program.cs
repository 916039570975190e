using HeatPump;
using IesActors.Library;

if (args is not [var casePath, var folder])
{
    Console.Error.WriteLine("Name a case and a folder for the results.");
    return 2;
}

CustomAsset.Register("heat_pump", keys => new HybridHeatPump(keys));
try
{
    var system = EnergyCase.Load(casePath);
    var simulation = await system.SimulateAsync(Path.Combine(folder, "simulation"));
    Console.WriteLine($"Heat from the pump: {simulation["assets.heating.pump_heat_mwh"]:F1} MWh");
    Console.WriteLine($"Heat from the boiler: {simulation["assets.heating.boiler_heat_mwh"]:F1} MWh");

    var plan = await system.PlanAsync(Path.Combine(folder, "plan"));
    Console.WriteLine($"Least cost: {plan["total_cost"]:F0} $");
    Console.WriteLine(
        $"Highest price: {plan.Table("buses").Where("bus", "town").Numbers("price_per_mwh").Max():F0} $/MWh"
    );
    return 0;
}
catch (StudyException error)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}
