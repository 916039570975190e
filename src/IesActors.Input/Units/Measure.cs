namespace IesActors.Input.Units;

/// <summary>What a number in a case measures. Each has one base unit, in which the engine works.</summary>
internal enum Measure
{
    Number,
    Share,
    Power,
    ReactivePower,
    ApparentPower,
    Energy,
    Ramp,
    Duration,
    Lifetime,
    Length,
    Distance,
    WindSpeed,
    RoadSpeed,
    Pressure,
    Temperature,
    PerKelvin,
    PerHour,
    PerYear,
    Irradiance,
    Density,
    Viscosity,
    Angle,
    PerUnit,
    Voltage,
    Impedance,
    Admittance,
    GasVolume,
    GasRate,
    Conductance,
    HeatRate,
    HeatingValue,
    WaterVolume,
    WaterRate,
    ProductionRatio,
    Money,
    PowerPrice,
    CapacityPrice,
    GasPrice,
    GasRatePrice,
    WaterPrice,
    DistancePrice,
    Emissions,
    EmissionFactor,
    GasEmissionFactor,
    CarbonPrice,
    MoneyRate,
    HydrogenMass,
    HydrogenRate,
    HydrogenPrice,
    HydrogenRatePrice,
    HydrogenEmissionFactor,
    SpecificEnergy,
}

/// <summary>
/// GasPower is the exponent of the gas volume in the unit, which a mass or an energy may stand for.
/// IsRate allows a series to give an amount for each interval instead.
/// HydrogenPower is the exponent of the heating value of hydrogen by which a unit is divided, so that an energy stands for a mass.
/// </summary>
internal sealed record MeasureInfo(
    string Noun,
    string Unit,
    string Suffix,
    int GasPower = 0,
    bool IsRate = false,
    int HydrogenPower = 0
);

internal static class Measures
{
    public static MeasureInfo Info(this Measure measure) =>
        measure switch
        {
            Measure.Number => new("a plain number", "", ""),
            Measure.Share => new("a share", "", ""),
            Measure.Power => new("a power", "MW", "mw", IsRate: true),
            Measure.ReactivePower => new("a reactive power", "Mvar", "mvar"),
            Measure.ApparentPower => new("an apparent power", "MVA", "mva"),
            Measure.Energy => new("an energy", "MWh", "mwh"),
            Measure.Ramp => new("a ramp rate", "MW/h", "mw_h"),
            Measure.Duration => new("a duration", "h", "h"),
            Measure.Lifetime => new("a duration", "a", "years"),
            Measure.Length => new("a length", "m", "m"),
            Measure.Distance => new("a distance", "km", "km"),
            Measure.WindSpeed => new("a speed", "m/s", "m_s"),
            Measure.RoadSpeed => new("a speed", "km/h", "km_h"),
            Measure.Pressure => new("a pressure", "bar", "bar"),
            Measure.Temperature => new("a temperature", "K", "k"),
            Measure.PerKelvin => new("a temperature coefficient", "1/K", "per_k"),
            Measure.PerHour => new("a share for each hour", "1/h", "per_h"),
            Measure.PerYear => new("a share for each year", "1/a", "per_year"),
            Measure.Irradiance => new("an irradiance", "W/m2", "w_m2", IsRate: true),
            Measure.Density => new("a density", "kg/m3", "kg_m3"),
            Measure.Viscosity => new("a viscosity", "Pa*s", "pa_s"),
            Measure.Angle => new("an angle", "deg", "deg"),
            Measure.PerUnit => new("a per-unit value", "pu", "pu"),
            Measure.Voltage => new("a voltage", "kV", "kv"),
            Measure.Impedance => new("an impedance", "ohm", "ohm"),
            Measure.Admittance => new("an admittance", "S", "s"),
            Measure.GasVolume => new("an amount of gas", "m3", "m3", GasPower: 1),
            Measure.GasRate => new("a gas flow", "m3/h", "m3_h", GasPower: 1, IsRate: true),
            Measure.Conductance => new("a pipe conductance", "m3/h/bar", "m3_h_bar", GasPower: 1),
            Measure.HeatRate => new("a heat rate", "m3/MWh", "m3_mwh", GasPower: 1),
            Measure.HeatingValue => new("a heating value", "MWh/m3", "mwh_m3", GasPower: -1),
            Measure.WaterVolume => new("a volume", "m3", "m3"),
            Measure.WaterRate => new("a water flow", "m3/s", "m3_s", IsRate: true),
            Measure.ProductionRatio => new("a production ratio", "MW/(m3/s)", "mw_m3_s"),
            Measure.Money => new("an amount of money", "$", ""),
            Measure.PowerPrice => new("a price of energy", "$/MWh", "per_mwh"),
            Measure.CapacityPrice => new("a price of capacity", "$/MW", "per_mw"),
            Measure.GasPrice => new("a price of gas", "$/m3", "per_m3", GasPower: -1),
            Measure.GasRatePrice => new("a price of gas capacity", "$/(m3/h)", "per_m3_h", GasPower: -1),
            Measure.WaterPrice => new("a price of water", "$/m3", "per_m3"),
            Measure.DistancePrice => new("a price for each distance", "$/km", "per_km"),
            Measure.Emissions => new("a mass of CO2", "t", "t"),
            Measure.EmissionFactor => new("a mass of CO2 for each unit of energy", "t/MWh", "t_mwh"),
            Measure.GasEmissionFactor => new("a mass of CO2 for each unit of gas", "t/m3", "t_m3", GasPower: -1),
            Measure.CarbonPrice => new("a price of CO2", "$/t", "per_t"),
            Measure.MoneyRate => new("a cost for each hour", "$/h", "per_h"),
            Measure.HydrogenMass => new("an amount of hydrogen", "kg", "kg", HydrogenPower: 1),
            Measure.HydrogenRate => new("a flow of hydrogen", "kg/h", "kg_h", IsRate: true, HydrogenPower: 1),
            Measure.HydrogenPrice => new("a price of hydrogen", "$/kg", "per_kg", HydrogenPower: -1),
            Measure.HydrogenRatePrice => new("a price of hydrogen capacity", "$/(kg/h)", "per_kg_h", HydrogenPower: -1),
            Measure.HydrogenEmissionFactor => new(
                "a mass of CO2 for each unit of hydrogen",
                "t/MWh",
                "t_mwh",
                HydrogenPower: 1
            ),
            Measure.SpecificEnergy => new("an energy for each mass", "MWh/kg", "mwh_kg"),
            _ => throw new ArgumentOutOfRangeException(nameof(measure)),
        };

    /// <summary>What to write, for an error message or the manual.</summary>
    public static string Expected(this Measure measure) =>
        measure switch
        {
            Measure.Number => measure.Info().Noun,
            Measure.Share => "a share, such as 70 %",
            Measure.SpecificEnergy => "an energy for each mass, such as 50 kWh/kg",
            Measure.PerHour => "a share for each hour, such as 0.1 %/h",
            Measure.PerYear => "a share for each year, such as 1 %/a",
            _ => $"{measure.Info().Noun}, in a unit such as {measure.Info().Unit}",
        };

    /// <summary>A value in the base unit, as a case would give it.</summary>
    public static string Write(this Measure measure, double value) => $"{value:R} {measure.Info().Unit}".TrimEnd();
}
