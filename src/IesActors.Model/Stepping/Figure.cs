namespace IesActors.Model.Stepping;

/// <summary>Where an amount of money counts in the books.</summary>
internal enum Account
{
    None,
    GasRevenue,
    Trips,
    ElectricityBought,
    ElectricitySold,

    /// <summary>The running cost of plants, apart from the gas they burn.</summary>
    Fuel,
    GasSupply,
    PowerShortage,
    GasShortage,
    Carbon,

    /// <summary>Starts and stops.</summary>
    Starts,
    ReserveShortfall,

    /// <summary>Tonnes of CO2, which are no money.</summary>
    Emissions,

    /// <summary>The converters, supplies, stores and vents of other carriers.</summary>
    CarrierOperation,
    CarrierShortage,
    CarrierRevenue,
}

/// <summary>A line of the summary. The key ends in the unit.</summary>
internal readonly record struct Figure(string Key, double Value, Account Account = Account.None);
