namespace IesActors.Input.Importing.RtsGmlc;

/// <summary>Reads the rows of <c>gen.csv</c> as assets, with their series and their reservoirs in <c>storage.csv</c>.</summary>
internal sealed class RtsGenerators(ImportedCase imported, RtsSeries series, SourceTable storage)
{
    private const string Generator = "Generator";

    private static readonly Dictionary<string, string?> AssetTypes = new(StringComparer.OrdinalIgnoreCase)
    {
        ["CT"] = "thermal",
        ["CC"] = "thermal",
        ["STEAM"] = "thermal",
        ["NUCLEAR"] = "thermal",
        ["WIND"] = "wind_farm",
        ["PV"] = "solar_farm",
        ["RTPV"] = "solar_farm",
        ["HYDRO"] = "renewable",
        ["ROR"] = "renewable",
        ["CSP"] = "battery",
        ["STORAGE"] = "battery",
        ["SYNC_COND"] = null,
    };

    private static readonly string[] ThermalColumns =
    [
        "VOM",
        "Fuel Price $/MMBTU",
        "Non Fuel Start Cost $",
        "Non Fuel Shutdown Cost $",
        "Min Up Time Hr",
        "Min Down Time Hr",
    ];

    private readonly HashSet<SourceRow> _usedStores = [];

    /// <summary>Returns null for a unit that is left out.</summary>
    public KeyList? Read(SourceRow row, string bus)
    {
        var name = row.Text("GEN UID");
        var unitType = row.Text("Unit Type");
        if (!AssetTypes.TryGetValue(unitType, out var type))
        {
            throw row.Fault(
                "Unit Type",
                $"Unknown type {Spelling.Quote(unitType)}. {Spelling.Suggest(unitType, AssetTypes.Keys)}"
            );
        }

        if (type is null || row.Number("PMax MW", "MW") == 0)
        {
            imported.Note(row.Where, "Condensers, and units of 0 MW, are left out", name);
            return null;
        }

        var asset = new KeyList(row.Where)
            .Add("type", type)
            .Add("bus", bus)
            .Add("group", ImportedCase.NameOf(row.Text("Category")));
        if (type == "thermal")
        {
            new RtsThermalUnit(row).AddTo(asset);
            imported.Note(
                row.Where,
                "Plants never fail and need no maintenance, and their CO2 is that of their heat rate at full load"
            );
        }
        else if (type != "battery")
        {
            AddRenewable(asset, row, name);
            NoteLimitsOfFreePower(row, name);
        }
        else if (unitType.Equals("CSP", StringComparison.OrdinalIgnoreCase))
        {
            AddSolarThermal(asset, row, name);
        }
        else
        {
            AddBattery(asset, row, name);
            NoteLimitsOfFreePower(row, name);
        }

        return asset;
    }

    public void NoteUnusedStores()
    {
        foreach (var store in storage.Rows.Except(_usedStores))
        {
            imported.Note(
                store.Where,
                "Hydro follows its series, and a battery has one level, so these reservoirs are not used",
                store.Text("Storage")
            );
        }
    }

    // As published, these units cost nothing and reach their rating within a minute.
    private void NoteLimitsOfFreePower(SourceRow row, string name)
    {
        const string Ramp = "Ramp Rate MW/Min";
        var isSlow = row.Has(Ramp) && row.Number(Ramp) < row.Number("PMax MW", "MW");
        if (isSlow || Array.Exists(ThermalColumns, column => row.Has(column) && row.Number(column) != 0))
        {
            imported.Note(
                row.Where,
                "Only thermal plants have ramps, minimum times and costs, so those of these units are not used",
                name
            );
        }
    }

    private void AddRenewable(KeyList asset, SourceRow row, string name)
    {
        asset
            .Add("capacity", row.Number("PMax MW", "MW"), "MW")
            .Add("available", series.Require(row.Where, Generator, name, "PMax MW"));
        if (series.Find(Generator, name, "PMin MW") is { } mustTake)
        {
            asset.Add("min_output", mustTake);
        }
        else
        {
            asset.AddUnlessZero("min_output", row.Number("PMin MW", "MW"), "MW");
        }
    }

    // The inflow is in MW of power, and its column is named after the plant, though its pointer names the store.
    private void AddSolarThermal(KeyList asset, SourceRow row, string name)
    {
        var store = AddStore(asset, row, name);
        asset
            .Add("max_charge", "0 MW")
            .Add("inflow", series.Require(store.Where, Generator, store.Text("Storage"), "Natural_Inflow", name));
        imported.Note(
            row.Where,
            "Concentrating solar power is a store that the sun fills, with no minimum output, ramp or costs",
            name
        );
    }

    // The volume is what it can give, so the whole loss of a round trip falls on charging.
    private void AddBattery(KeyList asset, SourceRow row, string name)
    {
        const string Efficiency = "Storage Roundtrip Efficiency";
        AddStore(asset, row, name);
        var percent = row.Number(Efficiency, "%");
        if (percent is <= 1 or > 100)
        {
            throw row.Fault(Efficiency, "Give it in percent, above 1 and up to 100.");
        }

        asset.Add("max_charge", row.Number("Pump Load MW", "MW"), "MW").Add("charge_efficiency", percent, "%");
    }

    private SourceRow AddStore(KeyList asset, SourceRow row, string name)
    {
        var heads = storage.Rows.FindAll(store =>
            store.Text("GEN UID") == name && store.Text("position").Equals("head", StringComparison.OrdinalIgnoreCase)
        );
        if (heads is not [var head])
        {
            throw row.Fault(
                "GEN UID",
                $"storage.csv has {heads.Count} rows for {Spelling.Quote(name)} with the position 'head'. Give it one."
            );
        }

        _usedStores.Add(head);
        var volume = head.Positive("Max Volume GWh", "GWh");
        var initial = head.Number("Initial Volume GWh", "GWh");
        if (initial > volume)
        {
            throw head.Fault("Initial Volume GWh", $"It lies above the 'Max Volume GWh' of {volume}. Lower it.");
        }

        asset
            .Add("capacity", volume * 1000, "MWh")
            .Add("initial_level", initial / volume * 100, "%")
            .Add("max_discharge", row.Number("PMax MW", "MW"), "MW");
        return head;
    }
}
