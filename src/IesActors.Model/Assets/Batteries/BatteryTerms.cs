namespace IesActors.Model.Assets.Batteries;

/// <summary>A battery in a plan and in an optimal dispatch.</summary>
internal static class BatteryTerms
{
    public static ScheduleReader AddToWindow(Battery battery, DispatchWindow window, double level)
    {
        // A tiny price on throughput keeps it from cycling for nothing.
        const double Wear = 1e-6;
        var (program, hours, usable) = (window.Program, window.Hours, battery.MaxEnergy - battery.MinEnergy);
        var mostIn = Math.Min(battery.MaxCharge, usable / (hours * battery.ChargeEfficiency));
        var mostOut = Math.Min(battery.MaxDischarge, usable * battery.DischargeEfficiency / hours);
        var flows = new (int In, int Out)[window.Steps];
        var before = program.AddColumn(level, level, 0, usable / 100);
        for (var t = 0; t < window.Steps; t++)
        {
            var (charge, discharge) = flows[t] = (window.Power(t, -1, mostIn, Wear), window.Power(t, 1, mostOut, Wear));
            var after = program.AddColumn(battery.MinEnergy, battery.MaxEnergy, 0, usable / 100);
            program.AddRow(
                0,
                0,
                new(before, 1),
                new(charge, hours * battery.ChargeEfficiency),
                new(discharge, -hours / battery.DischargeEfficiency),
                new(after, -1)
            );
            before = after;
            if (battery.ChargeEfficiency * battery.DischargeEfficiency < 1 && window.LowestPrice(window.First + t) < 0)
            {
                // At a negative price it would pay to charge and discharge at once.
                var charging = window.Binary();
                program.AddRow(double.NegativeInfinity, 0, new(charge, 1), new(charging, -mostIn));
                program.AddRow(double.NegativeInfinity, mostOut, new(discharge, 1), new(charging, mostOut));
            }
        }

        return values => Array.ConvertAll(flows, flow => values[flow.Out] - values[flow.In]);
    }

    // Blocks have no order in time, so within a stage it is limited by its cycles, not by its level.
    public static void AddToStage(Battery battery, StageBuilder stage)
    {
        var final = (battery.FinalLevel * battery.Capacity) ?? battery.InitialEnergy;
        var store = stage.AddStore(
            battery,
            new Series(battery.MinEnergy),
            new Series(battery.MaxEnergy),
            battery.InitialEnergy,
            final,
            energy: 1
        );
        var cycles = Math.Max(1, battery.CyclesPerDay * stage.Horizon.StageHours / 24);
        stage[battery.Name, "cycling"] = stage.Program.AddRow(
            double.NegativeInfinity,
            cycles * (battery.MaxEnergy - battery.MinEnergy)
        );
        stage.Report(battery, "battery_levels", ["level_mwh", "value_per_mwh"], solution =>
            [solution.Values[store.Level], stage.MarginalValue(solution, store)]
        );
    }

    public static void AddToBlock(Battery battery, BlockBuilder block)
    {
        var (program, bus, balance) = (block.Program, block.BusRow(battery.Bus), block.Stage[battery.Name, "balance"]);

        // The caps bind only through the stage's rows, but keep a block bounded when it is priced by itself.
        var most =
            (program.Rows[block.Stage[battery.Name, "cycling"]].Upper + battery.MaxEnergy)
            / (block.Hours * battery.ChargeEfficiency);
        var (charge, discharge) = (
            block.Power(bus, -1, 0, Math.Min(most, battery.MaxCharge)),
            block.Power(bus, 1, 0, Math.Min(most, battery.MaxDischarge))
        );
        program.Put(balance, charge, block.Hours * battery.ChargeEfficiency);
        program.Put(balance, discharge, -block.Hours / battery.DischargeEfficiency);
        program.Put(block.Stage[battery.Name, "cycling"], discharge, block.Hours / battery.DischargeEfficiency);
        if (
            battery is { MaxCharge: > 0 and < double.PositiveInfinity, MaxDischarge: > 0 and < double.PositiveInfinity }
        )
        {
            // Charging and discharging share the block's hours.
            program.AddRow(
                double.NegativeInfinity,
                1,
                new(charge, 1 / battery.MaxCharge),
                new(discharge, 1 / battery.MaxDischarge)
            );
        }

        block.Report(battery, ("charge_mw", charge, 1), ("discharge_mw", discharge, 1));
    }
}
