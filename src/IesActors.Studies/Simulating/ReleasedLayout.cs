namespace IesActors.Studies.Simulating;

/// <summary>The frames of release 0.1.0, which stored no layout with them. These lists are a stored format, and never change.</summary>
internal static class ReleasedLayout
{
    private static readonly string[] OfFarms = ["available_mw", "output_mw", "curtailed_mw", "curtailed_used_mw"];
    private static readonly string[] OfGasLinks = ["flow_m3_h", "flow_kg_s", "loading_percent"];

    private static readonly Dictionary<string, string[]> Columns = new()
    {
        ["battery"] = ["charge_mw", "discharge_mw", "level_mwh", "to_gas_mw"],
        ["cng_fleet"] = ["state", "loading_m3_h", "unloading_m3_h", "at_plant_m3", "on_road_m3"],
        ["gas_load"] = ["demand_m3_h", "unserved_m3_h"],
        ["gas_plant"] = ["output_mw", "backup_mw", "gas_m3_h", "watched_load_mw", "forecast_mw"],
        ["gas_storage"] = ["injection_m3_h", "withdrawal_m3_h", "volume_m3"],
        ["gas_supply"] = ["supply_m3_h"],
        ["gas_tank"] = ["inflow_m3_h", "outflow_m3_h", "volume_m3"],
        ["grid"] = ["import_mw", "export_mw", "price_per_mwh"],
        ["hydro"] = ["output_mw", "turbined_m3_s"],
        ["load"] = ["demand_mw", "unserved_mw"],
        ["nodes"] = ["pressure_bar", "balancing_m3_h", "shortage_m3_h", "vented_m3_h"],
        ["power_to_gas"] = ["power_mw", "curtailed_used_mw", "from_battery_mw", "bought_mw", "gas_m3_h"],
        ["reservoir"] = ["inflow_m3_s", "from_upstream_m3_s", "turbined_m3_s", "spilled_m3_s", "volume_m3"],
        ["solar_farm"] = OfFarms,
        ["thermal"] = ["output_mw"],
        ["wind_farm"] = OfFarms,
    };

    public static FrameLayout Of(Case system)
    {
        var offset = 0;
        var rows = new List<(string Table, FrameRow Row)>();
        foreach (var slot in system.Roster.Slots)
        {
            rows.Add((slot.Participant.Table, new([slot.Name], offset)));
            offset += Columns[slot.Participant.Table].Length;
        }

        // Today's tables give the labels and the words of states.
        var today = new SimulationLayout(system).Tables.ToDictionary(table => table.File);
        List<FrameTable> tables =
        [
            .. rows.GroupBy(row => row.Table, row => row.Row)
                .Select(type => today[type.Key] with { Values = Columns[type.Key], Rows = [.. type] }),
        ];
        void Add(string file, params string[] values) =>
            tables.Add(
                FrameTable.Packed(
                    file,
                    today[file].Labels,
                    values,
                    today[file].Rows.Select(row => row.Labels),
                    ref offset
                )
            );

        Add("balance", "losses_mw", "unserved_mw", "dumped_mw", "compressor_fuel_m3_h");
        Add("buses", "vm_pu", "va_deg", "p_mw", "q_mvar");
        Add("branches", "p_from_mw", "q_from_mvar", "p_to_mw", "q_to_mvar", "loading_percent");
        Add("pipes", OfGasLinks);
        Add("compressors", [.. OfGasLinks, "fuel_m3_h", "ratio"]);
        if (system.Gas.Settings.Linepack)
        {
            Add("linepack", "linepack_m3");
        }

        return new([.. tables], offset);
    }
}
