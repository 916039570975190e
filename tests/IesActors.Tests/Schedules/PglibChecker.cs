using System.Text.Json.Nodes;

namespace IesActors.Tests.Schedules;

/// <summary>Checks a schedule against a PGLib-UC file. It shares no code with the reader or the formulation.</summary>
internal static class PglibChecker
{
    public static Verdict Check(string json, WrittenSchedule run)
    {
        var instance = JsonNode.Parse(json);
        var hours = (int)instance["time_periods"];
        var verdict = new Verdict();
        var supply = new double[hours];
        var reserve = new double[hours];
        foreach (var (name, unit) in instance["thermal_generators"].AsObject())
        {
            var output = run["thermal", name, "output_mw"];
            var held = run.Held(name, hours, _ => true);
            Rules(name, unit).Check(run["thermal", name, "on"], output, held, new double[hours], verdict);
            for (var t = 0; t < hours; t++)
            {
                supply[t] += output[t];
                reserve[t] += held[t];
            }
        }

        foreach (var (name, unit) in instance["renewable_generators"].AsObject())
        {
            for (var t = 0; t < hours; t++)
            {
                var output = run["renewable", name, "output_mw"][t];
                var least = (double)unit["power_output_minimum"][t];
                verdict.Within(output, least, (double)unit["power_output_maximum"][t], "renewable output", name, t);
                supply[t] += output;
            }
        }

        for (var t = 0; t < hours; t++)
        {
            var demand = (double)instance["demand"][t];
            verdict.Within(supply[t], demand, demand, "balance", "the system", t);
            verdict.AtMost((double)instance["reserves"][t], reserve[t], "reserve", "the system", t);
        }

        return verdict.CompareCost(run.TotalCost);
    }

    private static UnitRules Rules(string name, JsonNode unit)
    {
        double Of(string key) => (double)unit[key];

        var curve = unit["piecewise_production"]
            .AsArray()
            .Select(point => ((double)point["mw"], (double)point["cost"]))
            .ToList();
        var starts = unit["startup"]
            .AsArray()
            .Select(start => (Lag: (double)start["lag"], Cost: (double)start["cost"]))
            .ToList();
        var wasOn = Of("unit_on_t0") == 1;
        return new(name, Of("power_output_minimum"), Of("power_output_maximum"))
        {
            RampUp = Of("ramp_up_limit"),
            RampDown = Of("ramp_down_limit"),
            StartLimit = Of("ramp_startup_limit"),
            StopLimit = Of("ramp_shutdown_limit"),
            MinUp = Of("time_up_minimum"),
            MinDown = Of("time_down_minimum"),
            MustRun = Of("must_run") == 1,
            WasOn = wasOn,
            HoursInState = Of(wasOn ? "time_up_t0" : "time_down_t0"),
            OutputBefore = Of("power_output_t0"),
            HourlyCost = output => UnitRules.Interpolate(curve, output),
            StartCost = hoursOff => starts.Where(start => start.Lag <= hoursOff).DefaultIfEmpty(starts[0]).Max().Cost,
        };
    }
}
