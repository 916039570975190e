namespace IesActors.Model.Assets.PowerToGas;

/// <summary>A power-to-gas plant in an optimal dispatch, with its minimum load, ramps and start-up carried over from its offer.</summary>
internal static class PowerToGasSchedule
{
    public static ScheduleReader Add(PowerToGasPlant plant, DispatchWindow window, Offer offer)
    {
        var (program, hours) = (window.Program, window.Hours);
        var (power, on) = (new int[window.Steps + 1], new int[window.Steps + 1]);
        (power[0], on[0]) = (
            program.AddColumn(offer.Stock, offer.Stock, 0, window.Unit),
            program.AddColumn(Math.Sign(offer.Stock), Math.Sign(offer.Stock), 0, 1)
        );
        var (warmUp, waiting) = ((int)((plant.StartUp / hours) + 1e-9), (int)((offer.Wait / hours) + 1e-9));
        for (var t = 1; t <= window.Steps; t++)
        {
            var (step, capacity) = (window.First + t - 1, plant.Capacity[window.First + t - 1]);
            power[t] = window.Power(t - 1, -1, t > waiting ? capacity : 0, -plant.ValueOfPower(window.Case, step));
            program.Put(DispatchWindow.Curtailment(t - 1), power[t], -1);
            on[t] = plant.MinLoad > 0 || plant.StartUp > 0 ? window.Binary() : program.AddColumn(1, 1, 0, 1);
            program.AddRow(double.NegativeInfinity, 0, new(power[t], 1), new(on[t], -capacity));
            program.AddRow(
                0,
                double.PositiveInfinity,
                new(power[t], 1),
                new(on[t], -Math.Max(plant.MinLoad, plant.StartUp > 0 ? 1e-3 : 0) * capacity)
            );
            AddRamps(plant, window, step, (power[t - 1], on[t - 1]), (power[t], on[t]));

            // After a stop it is cold for one step, and then warms up.
            for (var stop = Math.Max(1, t - warmUp); stop < t; stop++)
            {
                program.AddRow(double.NegativeInfinity, 1, new(on[stop - 1], 1), new(on[stop], -1), new(on[t], 1));
            }
        }

        return values =>
        {
            // The solver's tolerance must not leave a running plant just under its minimum.
            double Level(int t) =>
                t < window.Steps && values[on[t + 1]] > 0.5 && values[power[t + 1]] > 1e-6 * window.Unit
                    ? Math.Max(values[power[t + 1]], plant.MinLoad * plant.Capacity[window.First + t])
                    : 0;

            // A plant that is to start is called its warm-up ahead.
            return
            [
                .. Enumerable
                    .Range(0, window.Steps)
                    .Select(t => Enumerable.Range(t, warmUp + 1).Select(Level).FirstOrDefault(level => level > 0)),
            ];
        };
    }

    // A start may jump to the minimum load, and a stop may follow a fall to below it.
    private static void AddRamps(
        PowerToGasPlant plant,
        DispatchWindow window,
        int step,
        (int Power, int On) before,
        (int Power, int On) after
    )
    {
        var (minimum, up, down) = (
            plant.MinLoad * plant.Capacity[step],
            plant.RampUp * window.Hours,
            plant.RampDown * window.Hours
        );
        if (up < plant.Capacity.Max)
        {
            window.Program.AddRow(
                double.NegativeInfinity,
                Math.Max(up, minimum),
                new(after.Power, 1),
                new(before.Power, -1),
                new(before.On, Math.Max(0, minimum - up))
            );
        }

        if (down < plant.Capacity.Max && plant.Capacity[step] >= plant.Capacity[Math.Max(0, step - 1)])
        {
            var jump = Math.Max(0, minimum * (1 - 1e-6));
            window.Program.AddRow(
                double.NegativeInfinity,
                down + jump,
                new(before.Power, 1),
                new(after.Power, -1),
                new(after.On, jump)
            );
        }
    }
}
