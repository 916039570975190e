using Record = System.Collections.Generic.Dictionary<string, string>;

namespace IesActors.Tests.Schedules;

/// <summary>Checks a schedule against an RTS-GMLC folder. It shares no code with the reader or the formulation.</summary>
internal sealed class RtsChecker
{
    private readonly string _folder;
    private readonly WrittenSchedule _run;
    private readonly int _hours;
    private readonly Verdict _verdict = new();
    private readonly GridRules _grid;
    private readonly Dictionary<string, List<Record>> _files = [];

    private RtsChecker(string folder, WrittenSchedule run)
    {
        _folder = folder;
        _run = run;
        _hours = run["balance", "", "unserved_mw"].Length;
        GridLine Line(Record row) =>
            new(
                row["UID"],
                row["From Bus"],
                row["To Bus"],
                row.Number("X"),
                row.Number("Cont Rating"),
                row.Number("Cont Rating")
            );
        _grid = new(Table("branch.csv").ConvertAll(Line), _hours);
    }

    /// <param name="removed">The assets that the run left out, and "reserves" if it held none.</param>
    public static Verdict Check(string folder, WrittenSchedule run, params string[] removed) =>
        new RtsChecker(folder, run).Check(removed);

    private static string[] Listed(string cell) => cell.Trim('(', ')').Split(',');

    private static bool IsThermal(Record unit) => unit["Unit Type"] is "CT" or "CC" or "STEAM" or "NUCLEAR";

    private static UnitRules Rules(Record unit)
    {
        var most = unit.Number("PMax MW");
        var price = unit.Number("Fuel Price $/MMBTU");
        var output = unit.Number("Output_pct_0") * most;
        List<(double Output, double Heat)> fuel = [(output, output * unit.Number("HR_avg_0") / 1000)];
        for (var k = 1; unit.GetValueOrDefault($"Output_pct_{k}", "NA") != "NA"; k++)
        {
            output = unit.Number($"Output_pct_{k}") * most;
            fuel.Add((output, fuel[^1].Heat + ((output - fuel[^1].Output) * unit.Number($"HR_incr_{k}") / 1000)));
        }

        // Without a warm or a hot time of its own, as for the nuclear unit, every start is cold.
        string KindOfStart(double hoursOff) =>
            hoursOff >= unit.Number("Start Time Cold Hr") || unit["Start Time Hot Hr"] == unit["Start Time Cold Hr"]
                ? "Cold"
            : hoursOff >= unit.Number("Start Time Warm Hr") ? "Warm"
            : "Hot";
        return new(unit["GEN UID"], unit.Number("PMin MW"), most)
        {
            RampUp = 60 * unit.Number("Ramp Rate MW/Min"),
            RampDown = 60 * unit.Number("Ramp Rate MW/Min"),
            MinUp = unit.Number("Min Up Time Hr"),
            MinDown = unit.Number("Min Down Time Hr"),
            HourlyCost = power => (price * UnitRules.Interpolate(fuel, power)) + (power * unit.Number("VOM")),
            StartCost = hoursOff =>
                (price * unit.Number($"Start Heat {KindOfStart(hoursOff)} MBTU"))
                + unit.Number("Non Fuel Start Cost $"),
            StopCost = unit.Number("Non Fuel Shutdown Cost $"),
        };
    }

    private Verdict Check(string[] removed)
    {
        foreach (var unit in Table("gen.csv").Where(unit => !removed.Contains(unit["GEN UID"])))
        {
            CheckUnit(unit);
        }

        foreach (var area in Table("bus.csv").GroupBy(bus => bus["Area"]))
        {
            var load = Series(area.Key, "MW Load");
            foreach (var bus in area.Where(bus => bus.Number("MW Load") != 0))
            {
                _grid.Inject(bus["Bus ID"], load, -bus.Number("MW Load") / area.Sum(other => other.Number("MW Load")));
            }
        }

        Table("dc_branch.csv").ForEach(CheckLink);
        _grid.Check(_run, _verdict);
        (removed.Contains("reserves") ? [] : Table("reserves.csv")).ForEach(CheckReserve);
        return _verdict.CompareCost(_run.TotalCost);
    }

    private void CheckUnit(Record unit)
    {
        var name = unit["GEN UID"];
        double[] Held(string direction) =>
            _run.Held(name, _hours, reserve =>
                Table("reserves.csv").Find(row => row["Reserve Product"] == reserve)["Direction"] == direction
            );

        switch (unit["Unit Type"])
        {
            case var _ when IsThermal(unit):
                Rules(unit)
                    .Check(
                        _run["thermal", name, "on"],
                        _run["thermal", name, "output_mw"],
                        Held("Up"),
                        Held("Down"),
                        _verdict
                    );
                _grid.Inject(unit["Bus ID"], _run["thermal", name, "output_mw"]);
                break;
            case "CSP" or "STORAGE":
                CheckStore(unit, Held("Up"), Held("Down"));
                break;
            case not "SYNC_COND":
                CheckRenewable(unit, Held("Up"), Held("Down"));
                break;
        }
    }

    private void CheckRenewable(Record unit, double[] up, double[] down)
    {
        var name = unit["GEN UID"];
        var table = unit["Unit Type"] switch
        {
            "WIND" => "wind_farm",
            "PV" or "RTPV" => "solar_farm",
            _ => "renewable",
        };
        var output = _run[table, name, "output_mw"];
        var least = Series(name, "PMin MW") ?? new double[_hours];
        var most = Series(name, "PMax MW");
        for (var t = 0; t < _hours; t++)
        {
            _verdict.Within(output[t], least[t] + down[t], most[t] - up[t], "renewable output", name, t);
        }

        _grid.Inject(unit["Bus ID"], output);
    }

    // Inflow may be spilled, so a level lies between what it would be with none and with all.
    private void CheckStore(Record unit, double[] up, double[] down)
    {
        var name = unit["GEN UID"];
        var store = Table("storage.csv").Find(row => row["GEN UID"] == name && row["position"] == "head");
        var inflow = Series(store["Storage"], "Natural_Inflow", name) ?? new double[_hours];
        var charge = _run["battery", name, "charge_mw"];
        var discharge = _run["battery", name, "discharge_mw"];
        var level = _run["battery", name, "level_mwh"];
        var pumps = unit["Unit Type"] == "STORAGE";
        var mostCharge = pumps ? unit.Number("Pump Load MW") : 0;
        var efficiency = pumps ? unit.Number("Storage Roundtrip Efficiency") / 100 : 0;
        var initial = 1000 * store.Number("Initial Volume GWh");
        for (var t = 0; t < _hours; t++)
        {
            var kept = (t == 0 ? initial : level[t - 1]) + (charge[t] * efficiency) - discharge[t];
            _verdict.Within(level[t], kept, kept + inflow[t], "store", name, t);
            _verdict.Within(
                level[t],
                t == _hours - 1 ? initial : 0,
                1000 * store.Number("Max Volume GWh"),
                "store",
                name,
                t
            );
            _verdict.Within(
                discharge[t] - charge[t],
                down[t] - mostCharge,
                unit.Number("PMax MW") - up[t],
                "store",
                name,
                t
            );
        }

        _grid.Inject(unit["Bus ID"], discharge);
        _grid.Inject(unit["Bus ID"], charge, -1);
    }

    private void CheckLink(Record link)
    {
        var name = link["UID"];
        double[] flow =
        [
            .. _run["links", name, "flow_mw"]
                .Zip(_run["links", $"{name}_return", "flow_mw"], (there, back) => there - back),
        ];
        for (var t = 0; t < _hours; t++)
        {
            _verdict.AtMost(Math.Abs(flow[t]), link.Number("MW Load"), "link limit", name, t);
        }

        _grid.Inject(link["From Bus"], flow, -1);
        _grid.Inject(link["To Bus"], flow);
    }

    // Only eligible units count, and a thermal one for no more than its ramp gives in the time allowed.
    private void CheckReserve(Record reserve)
    {
        var name = reserve["Reserve Product"];
        var buses = Table("bus.csv")
            .Where(bus => Listed(reserve["Eligible Regions"]).Contains(bus["Area"]))
            .Select(bus => bus["Bus ID"])
            .ToHashSet();
        var holders = Table("gen.csv")
            .Where(unit =>
                buses.Contains(unit["Bus ID"])
                && Listed(reserve["Eligible Device SubCategories"]).Contains(unit["Category"])
            )
            .Select(unit =>
                (
                    Held: _run.Held(unit["GEN UID"], _hours, held => held == name),
                    Most: !IsThermal(unit)
                        ? double.PositiveInfinity
                        : unit.Number("Ramp Rate MW/Min") * reserve.Number("Timeframe (sec)") / 60
                )
            )
            .ToList();
        var required = Series(name, "Requirement");
        for (var t = 0; t < _hours; t++)
        {
            var held = holders.Sum(holder => Math.Min(holder.Held[t], holder.Most));
            _verdict.AtMost(required?[t] ?? reserve.Number("Requirement (MW)"), held, "reserve", name, t);
        }
    }

    private List<Record> Table(string name) => Rows(Path.Combine(_folder, "SourceData", name));

    private List<Record> Rows(string path) =>
        _files[path] = _files.GetValueOrDefault(path) ?? WrittenSchedule.Rows(path);

    // The run's hours of a series, or null if it has none.
    private double[] Series(string owner, string parameter, string column = null)
    {
        var pointer = Table("timeseries_pointers.csv")
            .Find(row => (row["Simulation"], row["Object"], row["Parameter"]) == ("DAY_AHEAD", owner, parameter));
        if (pointer is null)
        {
            return null;
        }

        var rows = Rows(
            Directory.GetFiles(_folder, Path.GetFileName(pointer["Data File"]), SearchOption.AllDirectories).Single()
        );
        var first = new DateTime(
            (int)rows[0].Number("Year"),
            (int)rows[0].Number("Month"),
            (int)rows[0].Number("Day"),
            0,
            0,
            0,
            DateTimeKind.Utc
        );
        return
        [
            .. Enumerable
                .Range((int)(_run.Start - first).TotalHours, _hours)
                .Select(hour =>
                    rows[0].ContainsKey("Period")
                        ? rows[hour].Number(column ?? owner)
                        : rows[hour / 24].Number($"{(hour % 24) + 1}")
                ),
        ];
    }
}
