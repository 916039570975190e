namespace IesActors.Model.Assets.PowerToGas;

/// <summary>A plant's minimum load, ramps and start-up (truck paper, Eqs. 19–21), from step to step of a window.</summary>
internal static class PowerToGasCommitment
{
    public static void Add(PowerToGasPlant plant, StepModel step, Term power)
    {
        var capacity = step[plant.Capacity];
        var switches = plant.MinLoad > 0 || plant.StartUp > 0;
        if (step.Index < step.StepsIn(step.Offers[0].Detail<PowerToGasOffer>().WarmUpLeft))
        {
            step.Program.Columns[power.Column].Upper = 0;
        }

        if (!switches)
        {
            step.Ramp(new(plant.RampUp, plant.RampDown, Series.Zero, plant.Capacity), direction: -1);
            return;
        }

        var minimum = plant.MinLoad * capacity;
        var on = step.Switch(
            "on",
            power,
            least: Math.Max(minimum, plant.StartUp > 0 ? 1e-3 * capacity : 0),
            most: capacity
        );
        var level = -step.Offers[0].LastPower;
        var powerBefore = step.Earlier("power", 1, level);
        var onBefore = step.Earlier("on", 1, Math.Sign(level));

        // A start may jump to the minimum load, and a stop may follow a fall to below it.
        var up = plant.RampUp * step.Hours;
        if (up < plant.Capacity.Max)
        {
            step.Limit(
                double.NegativeInfinity,
                Math.Max(up, minimum),
                power,
                -powerBefore,
                onBefore * Math.Max(0, minimum - up)
            );
        }

        var down = plant.RampDown * step.Hours;
        if (down < plant.Capacity.Max)
        {
            var jump = minimum * (1 - 1e-6);
            var isDerated = capacity < plant.Capacity[Math.Max(0, step.First - 1)];
            var row = step.Limit(
                double.NegativeInfinity,
                isDerated ? double.PositiveInfinity : down + jump,
                powerBefore,
                -power,
                on * jump
            );
            step.Soft(row, SoftKind.Asset, plant.Name, 1, step.Scales.Power);
        }

        // After a stop it is cold for one step, and then warms up.
        for (var ago = 1; ago <= Math.Min(step.Index, step.StepsIn(plant.StartUp)); ago++)
        {
            step.Limit(
                double.NegativeInfinity,
                1,
                step.Earlier("on", ago + 1, Math.Sign(level)),
                -step.Earlier("on", ago, 0),
                on
            );
        }
    }

    /// <summary>The level that a schedule calls the plant to. One that is to start is called its warm-up ahead.</summary>
    public static double LevelCalled(PowerToGasPlant plant, AssetSchedule schedule)
    {
        var warmUp = schedule.StepsIn(plant.StartUp);
        for (var ahead = 0; ahead <= warmUp && schedule.Reaches(ahead); ahead++)
        {
            var power = schedule.Ahead("power", ahead);
            if (power > 0)
            {
                // The solver's tolerance must not leave a running plant just under its minimum.
                return Math.Max(power, plant.MinLoad * plant.Capacity[schedule.Step + ahead]);
            }
        }

        return 0;
    }
}
