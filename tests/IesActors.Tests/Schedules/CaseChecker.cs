using System.Globalization;
using YamlDotNet.Serialization;
using Keys = System.Collections.Generic.Dictionary<object, object>;

namespace IesActors.Tests.Schedules;

/// <summary>
/// Checks a schedule against the reference case of commitment, which it reads by itself. It knows only the keys and the units that
/// this case uses: hourly steps, MW, m³, $ and h.
/// </summary>
internal sealed class CaseChecker
{
    private readonly string _folder;
    private readonly Keys _case;
    private readonly WrittenSchedule _run;
    private readonly int _hours;
    private readonly double _carbonPrice;
    private readonly GridRules _grid;
    private readonly Verdict _verdict = new();

    // In m³/h: what enters the gas network, less what leaves it.
    private readonly double[] _gas;

    private CaseChecker(string path, WrittenSchedule run)
    {
        _folder = Path.GetDirectoryName(path);
        _case = new Deserializer().Deserialize<Keys>(File.ReadAllText(path));
        _run = run;
        _hours = (int)Number(Part(_case, "time"), "steps");
        _carbonPrice = Number(Part(_case, "carbon"), "price");
        _gas = new double[_hours];
        var lines = Entries(Part(_case, "power"), "lines")
            .Select(line => new GridLine(
                line.Name,
                (string)line.Keys["from"],
                (string)line.Keys["to"],
                Number(line.Keys, "reactance"),
                Number(line.Keys, "capacity"),
                Number(line.Keys, "emergency_capacity")
            ));
        _grid = new([.. lines], _hours);
    }

    /// <param name="isSecure">The lines must survive the loss of any one.</param>
    public static Verdict Check(string path, WrittenSchedule run, bool isSecure) =>
        new CaseChecker(path, run).Check(isSecure);

    private static Keys Part(Keys keys, string key) => (Keys)keys[key];

    private static IEnumerable<(string Name, Keys Keys)> Entries(Keys keys, string key) =>
        Part(keys, key).Select(entry => ((string)entry.Key, (Keys)entry.Value));

    private static double Factor(string unit) =>
        unit switch
        {
            "dam3/h" => 1000,
            "%" => 0.01,
            "kg/m3" => 0.001,
            _ => 1,
        };

    private static double Number(Keys keys, string key, double otherwise = 0) =>
        keys.GetValueOrDefault(key) is string text
            ? double.Parse(text.Split(' ')[0], CultureInfo.InvariantCulture) * Factor(text.Split(' ')[^1])
            : otherwise;

    private Verdict Check(bool isSecure)
    {
        foreach (var (name, asset) in Entries(_case, "assets"))
        {
            CheckAsset(name, asset, (string)asset["type"]);
        }

        _grid.Check(_run, _verdict);
        if (isSecure)
        {
            _grid.CheckOutages(_verdict);
        }

        for (var t = 0; t < _hours; t++)
        {
            _verdict.Within(_gas[t] / 1000, 0, 0, "gas balance", "the system", t);
        }

        return _verdict.CompareCost(_run.TotalCost);
    }

    private void CheckAsset(string name, Keys asset, string type)
    {
        double[] Written(string column) => _run[type, name, column];
        double[] Limited(string column, Func<int, double> most)
        {
            for (var t = 0; t < _hours; t++)
            {
                _verdict.Within(Written(column)[t], 0, most(t), "output", name, t);
            }

            return Written(column);
        }

        var bus = (string)asset.GetValueOrDefault("bus");
        var capacity = Number(asset, "capacity");
        switch (type)
        {
            case "thermal" or "gas_plant":
                CheckUnit(name, asset, type);
                break;
            case "load":
                _grid.Inject(bus, Series(asset, "demand"), -1);
                break;
            case "wind_farm" or "solar_farm":
                var share = Series(asset, "capacity_factor");
                _grid.Inject(bus, Limited("output_mw", t => capacity * share[t]));
                break;
            case "hydro":
                _grid.Inject(bus, Limited("output_mw", _ => capacity));
                break;
            case "battery":
                _grid.Inject(bus, Limited("discharge_mw", _ => Number(asset, "max_discharge")));
                _grid.Inject(bus, Limited("charge_mw", _ => Number(asset, "max_charge")), -1);
                break;
            case "power_to_gas":
                _grid.Inject(bus, Limited("power_mw", _ => capacity), -1);
                AddGas(
                    Written("power_mw"),
                    Number(asset, "efficiency") * 3600 / Number(Part(_case, "gas"), "heating_value")
                );
                break;
            case "gas_supply":
                AddGas(Limited("supply_m3_h", _ => Number(asset, "max_rate")), 1);
                _verdict.Cost += Written("supply_m3_h").Sum() * Price(asset);
                break;
            case "gas_load":
                AddGas(Series(asset, "demand"), -1);
                break;
            case "gas_storage":
                AddGas(Limited("withdrawal_m3_h", _ => Number(asset, "max_withdrawal")), 1);
                AddGas(Limited("injection_m3_h", _ => Number(asset, "max_injection")), -1);
                break;
            default:
                Assert.Equal("reservoir", type);
                break;
        }
    }

    private void CheckUnit(string name, Keys plant, string type)
    {
        var commitment = Part(plant, "commitment");
        var output = _run[type, name, "output_mw"];
        var rules = new UnitRules(name, Number(plant, "min_output"), Number(plant, "capacity"))
        {
            RampUp = Number(plant, "ramp_up", double.PositiveInfinity),
            RampDown = Number(plant, "ramp_down", double.PositiveInfinity),
            MinUp = Number(commitment, "min_up"),
            MinDown = Number(commitment, "min_down"),
            WasOn = (string)commitment["initially_on"] == "true",
            HourlyCost = power => Number(commitment, "no_load_cost") + (power * Price(plant)),
            StartCost = _ => Number(commitment, "start_cost"),
        };
        rules.Check(_run[type, name, "on"], output, new double[_hours], new double[_hours], _verdict);
        _grid.Inject((string)plant["bus"], output);
        if (type == "gas_plant")
        {
            var backup = _run[type, name, "backup_mw"];
            AddGas(output, -Number(plant, "heat_rate"));
            AddGas(backup, Number(plant, "heat_rate"));
            _verdict.Cost += backup.Sum() * (Number(plant, "backup_cost") - Price(plant));
        }
    }

    private double Price(Keys asset) => Number(asset, "cost") + (_carbonPrice * Number(asset, "emissions"));

    private void AddGas(double[] rate, double factor)
    {
        for (var t = 0; t < _hours; t++)
        {
            _gas[t] += factor * rate[t];
        }
    }

    private double[] Series(Keys asset, string key) =>
        asset[key] is Keys series
            ?
            [
                .. WrittenSchedule
                    .Rows(Path.Combine(_folder, (string)series["file"]))
                    .Select(row =>
                        row.Number((string)series["column"])
                        * Number(series, "scale", 1)
                        * Factor((string)series["unit"])
                    ),
            ]
            : [.. Enumerable.Repeat(Number(asset, key), _hours)];
}
