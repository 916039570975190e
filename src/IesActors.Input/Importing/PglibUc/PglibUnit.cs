namespace IesActors.Input.Importing.PglibUc;

/// <summary>Reads one of an instance's <c>thermal_generators</c> as a thermal plant with commitment.</summary>
internal sealed class PglibUnit
{
    // In MW/h. A case takes no ramp of zero, and this is far below the solver's tolerance.
    private const double SlowestRamp = 1e-9;

    private readonly JsonFields _unit;
    private readonly KeyList _plant;
    private readonly KeyList _commitment;
    private readonly double _least;
    private readonly double _most;
    private readonly int _minDown;

    private PglibUnit(JsonFields unit)
    {
        _unit = unit;
        _plant = new(unit.Where);
        _commitment = new(unit.Where);
        _least = unit.Number("power_output_minimum");
        _most = unit.Number("power_output_maximum");
        _minDown = unit.Whole("time_down_minimum");
    }

    // In MW: outputs that differ by less are the same.
    private double Rounding => 1e-9 * Math.Max(1, _most);

    public static KeyList Read(JsonFields unit) => new PglibUnit(unit).Read();

    private KeyList Read()
    {
        if (_least > _most)
        {
            throw _unit.Fault(
                "power_output_minimum",
                $"It lies above the 'power_output_maximum' of {_most}. Lower it."
            );
        }

        _plant
            .Add("type", "thermal")
            .Add("bus", PglibUcReader.Bus)
            .Add("capacity", _most, "MW")
            .AddUnlessZero("min_output", _least, "MW")
            .Add("ramp_up", Math.Max(SlowestRamp, _unit.Number("ramp_up_limit")), "MW/h")
            .Add("ramp_down", Math.Max(SlowestRamp, _unit.Number("ramp_down_limit")), "MW/h");
        _commitment
            .Add("min_up", _unit.Whole("time_up_minimum"), "h")
            .Add("min_down", _minDown, "h")
            .Add("start_limit", AtLeastMinimum("ramp_startup_limit"), "MW")
            .Add("stop_limit", AtLeastMinimum("ramp_shutdown_limit"), "MW");
        UnitCosts.AddCurve(_plant, _commitment, CostCurve(), _most);
        AddStarts();
        AddInitialState();
        return _plant.Add("commitment", _commitment);
    }

    private double AtLeastMinimum(string key) =>
        _unit.Number(key) is var output && output >= _least - Rounding
            ? Math.Max(output, _least)
            : throw _unit.Fault(
                key,
                $"It lies below the 'power_output_minimum' of {_least}, which a unit gives whenever it is on. Raise it."
            );

    private List<CostPoint> CostCurve()
    {
        const string Key = "piecewise_production";
        var points = new List<CostPoint>();
        foreach (var entry in _unit.Objects(Key))
        {
            var point = new CostPoint(entry.Number("mw"), entry.Number("cost", mayBeNegative: true));
            if (points is not [.., var last] || point.Output > last.Output + Rounding)
            {
                points.Add(point);
            }
            else if (point.Output < last.Output - Rounding || Math.Abs(point.Cost - last.Cost) > 1e-6)
            {
                throw entry.Fault(
                    "mw",
                    $"It must be above the {last.Output} of the point before. Sort or correct them."
                );
            }
        }

        if (
            Math.Abs(points[0].Output - _least) > 1000 * Rounding
            || Math.Abs(points[^1].Output - _most) > 1000 * Rounding
        )
        {
            throw _unit.Fault(
                Key,
                $"The curve runs from {points[0].Output} to {points[^1].Output} MW. "
                    + $"Let it run from the unit's minimum of {_least} to its maximum of {_most}."
            );
        }

        return UnitCosts.FirstNonConvex(points) is { } bend
            ? throw _unit.Fault(
                Key,
                $"The curve is not convex at {bend.Output} MW. The cost of each further MW must not fall: correct the costs."
            )
            : points;
    }

    private void AddStarts()
    {
        var tiers = _unit
            .Objects("startup")
            .ConvertAll(entry => new StartTier(entry.Whole("lag"), entry.Number("cost")));
        tiers.Sort((a, b) => a.After.CompareTo(b.After));
        var shortestOff = Math.Max(1, _minDown);
        if (tiers.DistinctBy(tier => tier.After).Count() < tiers.Count)
        {
            throw _unit.Fault("startup", "Two entries have the same 'lag'. Correct or remove one.");
        }

        if (tiers.Count > 1 && tiers[0].After > shortestOff)
        {
            throw _unit.Fault(
                "startup",
                $"No entry prices a start after {shortestOff} h off. Let the first 'lag' be the 'time_down_minimum'."
            );
        }

        if (!UnitCosts.TryAddStarts(_commitment, tiers, shortestOff))
        {
            throw _unit.Fault("startup", "A start must not cost less after a longer 'lag'. Correct the costs.");
        }
    }

    private void AddInitialState()
    {
        var isOn = _unit.Flag("unit_on_t0");
        var mustRun = _unit.Flag("must_run");
        var hoursOn = _unit.Whole("time_up_t0");
        var hoursOff = _unit.Whole("time_down_t0");
        var output = _unit.Number("power_output_t0");
        var contradicts =
            isOn ? (hoursOff > 0 ? "time_down_t0" : null)
            : hoursOn > 0 ? "time_up_t0"
            : output > Rounding ? "power_output_t0"
            : null;
        if (contradicts is not null)
        {
            throw _unit.Fault(
                contradicts,
                $"It must be 0, since 'unit_on_t0' is {(isOn ? 1 : 0)}. Correct one of them."
            );
        }

        if (output > _most + Rounding)
        {
            throw _unit.Fault("power_output_t0", $"It lies above the 'power_output_maximum' of {_most}. Lower it.");
        }

        if (mustRun && !isOn && hoursOff < _minDown)
        {
            throw _unit.Fault(
                "must_run",
                "The unit cannot run in hour 1, since 'time_down_t0' is below 'time_down_minimum'. Change one of them."
            );
        }

        _commitment
            .Add("must_run", mustRun ? "true" : null)
            .Add("initially_on", isOn ? "true" : "false")
            .Add("initial_time", isOn ? hoursOn : hoursOff, "h")
            .Add("initial_output", isOn ? AtLeastMinimum("power_output_t0") : null, "MW");
    }
}
