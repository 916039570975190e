using IesActors.Input.Binding;
using IesActors.Model.Grids;
using IesActors.Networks.Gas;
using IesActors.Networks.Power;

namespace IesActors.Studies.Flows;

internal enum ViolationKind
{
    VoltageLow,
    VoltageHigh,
    LineOverload,
    PressureLow,
    PressureHigh,
    PipeOverload,
    ReactiveLow,
    ReactiveHigh,
    Circulation,
    OutageOverload,
}

/// <summary>An unbroken run of steps in which one element passed one limit.</summary>
internal readonly record struct Violation(
    ViolationKind Kind,
    string Element,
    int FirstStep,
    int Steps,
    double Worst,
    double Limit,
    string? Reason = null
);

/// <summary>Watches the limits of both networks from step to step.</summary>
internal sealed class Violations
{
    private const double Margin = 1e-6;
    private static readonly string[] Units = ["pu", "pu", "MVA", "bar", "bar", "m3/h", "Mvar", "Mvar", "m3/h", "MVA"];

    private readonly Dictionary<(ViolationKind Kind, int Element), Violation> _open = [];
    private readonly (long Steps, Violation? Worst)[] _totals = new (long, Violation?)[Units.Length];
    private readonly SortedSet<string> _bypassed = new(StringComparer.Ordinal);
    private readonly SortedSet<string> _overrun = new(StringComparer.Ordinal);
    private List<Violation> _ended = [];
    private int _step;
    private bool _watchesOutages;

    /// <summary>False keeps the totals only.</summary>
    public bool KeepList { get; init; } = true;

    /// <summary>Why the dispatch of the next step breaks limits, if it set out to keep them.</summary>
    public string? Reason { get; set; }

    /// <summary>Whether the last step broke a limit.</summary>
    public bool AnyOpen => _open.Count > 0;

    public static CsvTable OpenTable(RunFolder folder, bool timed, bool withReasons = false) =>
        folder.Table(
            "violations.csv",
            [
                .. timed ? ["start", "end"] : Array.Empty<string>(),
                "kind",
                "element",
                "unit",
                .. withReasons ? ["reason"] : Array.Empty<string>(),
                "worst",
                "limit",
            ]
        );

    public static void Write(CsvTable table, IEnumerable<Violation> violations, Horizon? time, bool withReasons = false)
    {
        foreach (var v in violations)
        {
            string[] when = time is null ? [] : [time.Describe(v.FirstStep), time.Describe(v.FirstStep + v.Steps)];
            string[] why = withReasons ? [v.Reason ?? "the case sets it so"] : [];
            table.Add([.. when, Word(v.Kind), v.Element, Units[(int)v.Kind], .. why], [v.Worst, v.Limit]);
        }
    }

    public void Watch(int step, PowerFlow flow, Series[] capacity)
    {
        _step = step;
        var (buses, branches) = (flow.Network.Buses, flow.Network.Branches);
        for (var i = 0; i < buses.Length && flow is AcPowerFlow; i++)
        {
            if (buses[i].Role != BusRole.Dead)
            {
                Check(ViolationKind.VoltageLow, i, buses[i].Name, flow.Voltage[i], buses[i].MinVoltage);
                Check(ViolationKind.VoltageHigh, i, buses[i].Name, flow.Voltage[i], buses[i].MaxVoltage);
            }

            if (buses[i].Role is BusRole.Regulated or BusRole.Reference)
            {
                var given = flow.Balancing[i].Imaginary;
                Check(ViolationKind.ReactiveLow, i, buses[i].Name, given, buses[i].MinReactive);
                Check(ViolationKind.ReactiveHigh, i, buses[i].Name, given, buses[i].MaxReactive);
            }
        }

        for (var i = 0; i < branches.Length; i++)
        {
            Check(
                ViolationKind.LineOverload,
                i,
                branches[i].Name,
                double.IsFinite(capacity[i][step]) ? PowerTables.Loading(flow, i) : 0,
                capacity[i][step]
            );
        }
    }

    /// <summary>Takes what each branch would carry after the worst loss of another.</summary>
    public void WatchOutages(int step, double[] loads, PowerSystem power)
    {
        _step = step;
        _watchesOutages = true;
        foreach (var (i, branch) in power.Network.Branches.Index())
        {
            Check(ViolationKind.OutageOverload, i, branch.Name, loads[i], power.EmergencyCapacity[i][step]);
        }
    }

    public void Watch(int step, GasFlow flow, GasSystem gas)
    {
        _step = step;
        for (var i = 0; i < gas.Nodes.Count; i++)
        {
            var held = gas.Nodes[i].Pressure?[step];
            Check(
                ViolationKind.PressureLow,
                i,
                gas.Nodes[i].Name,
                flow.Pressure(i),
                Math.Max(gas.Nodes[i].MinPressure, held ?? 0)
            );
            Check(
                ViolationKind.PressureHigh,
                i,
                gas.Nodes[i].Name,
                flow.Pressure(i),
                Math.Min(gas.Nodes[i].MaxPressure, held ?? double.PositiveInfinity)
            );
        }

        for (var i = 0; i < gas.Links.Length; i++)
        {
            Check(
                ViolationKind.PipeOverload,
                i,
                gas.Links[i].Name,
                Math.Abs(flow.Flow[i]),
                gas.Links[i].Capacity[step]
            );
            if (gas.Links[i] is CompressorSettings or RegulatorSettings)
            {
                WatchControl(flow, i, gas.Links[i]);
            }
        }
    }

    /// <summary>The violations that have ended since the last call, or all that are left.</summary>
    public List<Violation> Take(bool all)
    {
        var taken = _ended;
        taken.AddRange(all ? _open.OrderBy(entry => entry.Key).Select(entry => entry.Value) : []);
        _ended = [];
        return taken;
    }

    public void Report(Summary summary)
    {
        foreach (
            var kind in Enum.GetValues<ViolationKind>()
                .Where(kind => _watchesOutages || kind != ViolationKind.OutageOverload)
        )
        {
            var (steps, found) = _totals[(int)kind];
            summary[$"violations.{Word(kind)}"] = steps;
            if (found is { } worst)
            {
                var unit = Units[(int)kind];
                summary.Warnings.Add(
                    $"{Word(kind)}: worst at {worst.Element}, {worst.Worst:G5} {unit} against a limit of {worst.Limit:G5} {unit} ({steps} in all; see violations.csv)."
                        + (worst.Reason is null ? "" : $" It cannot be kept: {worst.Reason}.")
                );
            }
        }

        if (_bypassed.Count > 0)
        {
            summary.Warnings.Add(
                $"A compressor or regulator stands idle while gas can pass round it: {Listing.Few(_bypassed)}. Shut the bypass to put it to work."
            );
        }

        if (_overrun.Count > 0)
        {
            summary.Warnings.Add(
                $"A compressor passes on more than its 'outlet_pressure', since its inlet has more: {Listing.Few(_overrun)}. A regulator lowers the pressure."
            );
        }
    }

    private void WatchControl(GasFlow flow, int link, GasLinkSettings settings)
    {
        Check(ViolationKind.Circulation, link, settings.Name, flow.Circulating[link], 0);
        if (flow.IsBypassed(link))
        {
            _bypassed.Add(settings.Name);
        }
        else if (
            settings is CompressorSettings { OutletPressure: { } setPoint }
            && flow.Network.Links[link] is { Compression: not null, From: var inlet }
            && flow.Flow[link] > Margin
            && flow.Pressure(inlet) > setPoint * (1 + Margin)
        )
        {
            _overrun.Add(settings.Name);
        }
    }

    private static string Word(ViolationKind kind) => KeyInfo.SnakeCase(kind.ToString());

    private static double Excess(Violation violation) => Math.Abs(violation.Worst - violation.Limit);

    private void Check(ViolationKind kind, int element, string name, double value, double limit)
    {
        var isLower = kind is ViolationKind.VoltageLow or ViolationKind.PressureLow or ViolationKind.ReactiveLow;
        var excess = isLower ? limit - value : value - limit;
        var margin = kind is ViolationKind.ReactiveLow or ViolationKind.ReactiveHigh ? 10 * Margin : Margin;
        if (excess > margin * (1 + Math.Abs(limit)))
        {
            var run = _open.TryGetValue((kind, element), out var open)
                ? open
                : new(kind, name, _step, 0, value, limit, Reason);
            run = _open[(kind, element)] = (excess > Excess(run) ? run with { Worst = value, Limit = limit } : run) with
            {
                Steps = run.Steps + 1,
            };
            ref var total = ref _totals[(int)kind];
            total = (total.Steps + 1, total.Worst is { } worst && Excess(worst) >= Excess(run) ? worst : run);
        }
        else if (_open.Count > 0 && _open.Remove((kind, element), out var ended) && KeepList)
        {
            _ended.Add(ended);
        }
    }
}
