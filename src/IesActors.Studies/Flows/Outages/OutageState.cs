using IesActors.Model.Grids;
using IesActors.Networks.Gas;
using IesActors.Networks.Power;

namespace IesActors.Studies.Flows.Outages;

/// <summary>How much more power, in MW, and gas, in m³/h, an asset or a reference bus feeds in after an outage.</summary>
internal sealed record FeedChange(string Name, double Power, double Gas);

/// <summary>What is kept of the flows after an outage. A figure that does not exist is NaN.</summary>
internal sealed record OutageState(List<BrokenLimit> Broken, double MaxLoading, double MinVoltage, double MinPressure)
{
    public double Unserved { get; init; }

    public double GasShortage { get; init; }

    /// <summary>The MW by which gas plants fall.</summary>
    public double GasPlantLoss { get; init; }

    /// <summary>The m³/h by which power-to-gas plants fall.</summary>
    public double PowerToGasLoss { get; init; }

    /// <summary>The pipes that carry gas where no held pressure reaches. Nothing shows that they can.</summary>
    public int UncheckedPipes { get; init; }

    public List<FeedChange> Changes { get; init; } = [];

    public static OutageState Of(PowerFlow power, Series[] ratings, GasFlow? gas = null, GasSystem? pipes = null)
    {
        var violations = new Violations();
        var loading = double.NaN;
        var voltage = double.NaN;
        var pressure = double.NaN;
        var unheld = 0;
        if (ratings.Length > 0)
        {
            violations.Watch(0, power, ratings);
        }

        for (var i = 0; i < ratings.Length; i++)
        {
            loading = double.MaxNumber(loading, Percent(PowerTables.Loading(power, i), ratings[i][0]));
        }

        for (var i = 0; i < power.Voltage.Length && power is AcPowerFlow; i++)
        {
            voltage =
                power.Network.Buses[i].Role == BusRole.Dead ? voltage : double.MinNumber(voltage, power.Voltage[i]);
        }

        if (gas is not null && pipes is not null)
        {
            violations.Watch(0, gas, pipes);
            unheld = gas
                .Network.Links.Where(
                    (link, i) =>
                        link.Law is not null
                        && !gas.HasPressure(link.From)
                        && Math.Abs(gas.Flow[i]) > OutageResult.LeastChange
                )
                .Count();
            pressure = Enumerable
                .Range(0, pipes.Nodes.Count)
                .Select(gas.Pressure)
                .Aggregate(pressure, double.MinNumber);
            loading = pipes
                .Links.Select((link, i) => Percent(gas.Flow[i], link.Capacity[0]))
                .Aggregate(loading, double.MaxNumber);
        }

        return new(violations.Take(all: true).ConvertAll(BrokenLimit.Of), loading, voltage, pressure)
        {
            UncheckedPipes = unheld,
        };
    }

    private static double Percent(double flow, double capacity) =>
        capacity is > 0 and < double.PositiveInfinity ? 100 * Math.Abs(flow) / capacity : double.NaN;
}
