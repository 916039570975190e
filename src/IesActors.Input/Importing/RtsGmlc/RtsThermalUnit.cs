namespace IesActors.Input.Importing.RtsGmlc;

/// <summary>Reads a row of <c>gen.csv</c> that burns fuel as a thermal plant with commitment.</summary>
internal sealed class RtsThermalUnit(SourceRow row)
{
    private const double TonnesPerPound = 0.00045359237;

    private readonly double _most = row.Positive("PMax MW", "MW");
    private readonly double _fuelPrice = row.Number("Fuel Price $/MMBTU");

    public void AddTo(KeyList plant)
    {
        var least = row.Number("PMin MW", "MW");
        if (least > _most)
        {
            throw row.Fault("PMin MW", $"It lies above the 'PMax MW' of {_most}. Lower it.");
        }

        var ramp = row.Positive("Ramp Rate MW/Min") * 60;
        var minDown = row.Number("Min Down Time Hr");
        var fuel = FuelCurve(least);
        plant
            .Add("capacity", _most, "MW")
            .AddUnlessZero("min_output", least, "MW")
            .Add("ramp_up", ramp, "MW/h")
            .Add("ramp_down", ramp, "MW/h")
            .AddUnlessZero(
                "emissions",
                row.Number("Emissions CO2 Lbs/MMBTU") * TonnesPerPound * fuel[^1].Heat / _most,
                "t/MWh"
            );
        var commitment = new KeyList(row.Where)
            .Add("min_up", row.Number("Min Up Time Hr"), "h")
            .Add("min_down", minDown, "h");

        var upkeep = row.Number("VOM");
        var costs = fuel.ConvertAll(point => new CostPoint(
            point.Output,
            (point.Heat * _fuelPrice) + (point.Output * upkeep)
        ));
        if (UnitCosts.FirstNonConvex(costs) is { } bend)
        {
            throw row.Fault(
                $"HR_incr_{costs.IndexOf(bend) + 1}",
                "Incremental heat rates must not fall as output rises. Correct them."
            );
        }

        UnitCosts.AddCurve(plant, commitment, costs, _most);
        if (!UnitCosts.TryAddStarts(commitment, StartTiers(), minDown))
        {
            throw row.Fault("Start Heat Cold MBTU", "A start must not take less heat than a warmer one. Correct them.");
        }

        commitment.AddUnlessZero("stop_cost", row.Number("Non Fuel Shutdown Cost $"), "$");
        plant.Add("commitment", commitment);
    }

    // Heat rates are in BTU/kWh, so MW × rate / 1000 is MMBTU/h. The first is an average, and the others are increments.
    private List<FuelPoint> FuelCurve(double least)
    {
        var first = row.Number("Output_pct_0") * _most;
        if (Math.Abs(first - least) > 0.01 * _most && first > least)
        {
            throw row.Fault(
                "Output_pct_0",
                $"The heat rates start at {first:G6} MW, above the 'PMin MW' of {least}. Give PMin / PMax, as a fraction."
            );
        }

        List<FuelPoint> points = [new(first, first * row.Number("HR_avg_0") / 1000)];
        for (var k = 1; row.Has($"Output_pct_{k}"); k++)
        {
            var last = points[^1];
            var output = row.Number($"Output_pct_{k}") * _most;
            if (output <= last.Output + (1e-9 * _most))
            {
                throw row.Fault(
                    $"Output_pct_{k}",
                    $"It must be above 'Output_pct_{k - 1}', or NA after the last point."
                );
            }

            points.Add(new(output, last.Heat + ((output - last.Output) * row.Number($"HR_incr_{k}") / 1000)));
        }

        return Math.Abs(points[^1].Output - _most) <= 1e-6 * _most
            ? points
            : throw row.Fault(
                $"Output_pct_{points.Count - 1}",
                $"The heat rates end at {points[^1].Output:G6} MW, and not at the 'PMax MW' of {_most}. Let the last point be 1."
            );
    }

    // A 'Start Time' is the time off from which that start applies. Where a colder start applies as soon, the warmer never does.
    private List<StartTier> StartTiers()
    {
        var tiers = new List<StartTier>();
        foreach (var kind in (string[])["Cold", "Warm", "Hot"])
        {
            var tier = new StartTier(
                row.Number($"Start Time {kind} Hr"),
                (row.Number($"Start Heat {kind} MBTU") * _fuelPrice) + row.Number("Non Fuel Start Cost $")
            );
            if (tiers.Count > 0 && tier.After > tiers[0].After)
            {
                throw row.Fault($"Start Time {kind} Hr", "It is longer than that of a colder start. Correct them.");
            }

            if (tiers.Count == 0 || tier.After < tiers[0].After)
            {
                tiers.Insert(0, tier);
            }
        }

        return tiers;
    }

    /// <summary>The fuel in MMBTU/h at an output in MW.</summary>
    private readonly record struct FuelPoint(double Output, double Heat);
}
