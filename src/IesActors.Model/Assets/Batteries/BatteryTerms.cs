namespace IesActors.Model.Assets.Batteries;

/// <summary>A battery in a plan. Blocks have no order in time, so within a stage it is limited by its cycles, not by its level.</summary>
internal static class BatteryTerms
{
    public static void AddToStage(Battery battery, StageBuilder stage)
    {
        var final = (battery.FinalLevel * battery.Capacity) ?? battery.InitialEnergy;
        var store = stage.AddStore(battery, new Series(battery.MinEnergy), new Series(battery.MaxEnergy), battery.InitialEnergy, final, energy: 1);
        var cycles = Math.Max(1, battery.CyclesPerDay * stage.Horizon.StageHours / 24);
        stage[battery.Name, "cycling"] = stage.Program.AddRow(double.NegativeInfinity, cycles * (battery.MaxEnergy - battery.MinEnergy));
        stage.Report(battery, "battery_levels", ["level_mwh", "value_per_mwh"], solution => [solution.Values[store.Level], stage.MarginalValue(solution, store)]);
    }

    public static void AddToBlock(Battery battery, BlockBuilder block)
    {
        var (program, bus, balance) = (block.Program, block.BusRow(battery.Bus), block.Stage[battery.Name, "balance"]);

        // The caps bind only through the stage's rows, but keep a block bounded when it is priced by itself.
        var most = (program.Rows[block.Stage[battery.Name, "cycling"]].Upper + battery.MaxEnergy) / (block.Hours * battery.ChargeEfficiency);
        var (charge, discharge) = (block.Power(bus, -1, 0, Math.Min(most, battery.MaxCharge)), block.Power(bus, 1, 0, Math.Min(most, battery.MaxDischarge)));
        program.Put(balance, charge, block.Hours * battery.ChargeEfficiency);
        program.Put(balance, discharge, -block.Hours / battery.DischargeEfficiency);
        program.Put(block.Stage[battery.Name, "cycling"], discharge, block.Hours / battery.DischargeEfficiency);
        if (battery is { MaxCharge: > 0 and < double.PositiveInfinity, MaxDischarge: > 0 and < double.PositiveInfinity })
        {
            // Charging and discharging share the block's hours.
            program.AddRow(double.NegativeInfinity, 1, new(charge, 1 / battery.MaxCharge), new(discharge, 1 / battery.MaxDischarge));
        }

        block.Report(battery, ("charge_mw", charge, 1), ("discharge_mw", discharge, 1));
    }
}
