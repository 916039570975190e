using System.Globalization;
using IesActors.Input.Importing.Pandas;

namespace IesActors.Input.Importing.Pandapower;

/// <summary>The buses in service, as the switches join them and part them from their branches.</summary>
internal sealed class PandapowerBuses
{
    private static readonly Dictionary<string, (string Table, string[] Ends)> Switched = new()
    {
        ["l"] = ("line", ["from_bus", "to_bus"]),
        ["t"] = ("trafo", ["hv_bus", "lv_bus"]),
        ["t3"] = ("trafo3w", ["hv_bus", "mv_bus", "lv_bus"]),
    };

    private readonly PandaFile _file;
    private readonly PandaTable _table;
    private readonly List<PandapowerBus> _buses = [];
    private readonly Dictionary<PandaRow, PandapowerBus> _busOf = [];
    private readonly List<(PandaRow From, PandaRow To)> _couplers = [];
    private readonly HashSet<(PandaRow Branch, string End)> _openEnds = [];

    public PandapowerBuses(PandaFile file, Problems problems)
    {
        _file = file;
        _table = file.Table("bus");
        var inService = new List<PandaRow>();
        _table.ForEachInService(problems, inService.Add);
        problems.ThrowIfAny();
        if (inService.Count == 0)
        {
            throw new InputException(_table.Where, "bus: The network has no bus in service. Add one.");
        }

        file.Table("switch").ForEachInService(problems, ReadSwitch);
        var firstOf = Connected.To(
            inService.OrderBy(row => long.Parse(row.Id, CultureInfo.InvariantCulture)),
            _couplers
        );
        var busOfFirst = new Dictionary<PandaRow, PandapowerBus>();
        _table.ForEachInService(problems, row => ReadBus(row, firstOf[row], busOfFirst));
    }

    /// <summary>For each bus that became part of another, the name of that one.</summary>
    public Dictionary<string, string> Joined { get; } = [];

    /// <summary>The closed switches between buses that have an impedance.</summary>
    public HashSet<PandaRow> SwitchesWithImpedance { get; } = [];

    /// <summary>The bus that a cell names, or null if that is out of service.</summary>
    public PandapowerBus? At(PandaRow element, string column = "bus") =>
        _busOf.GetValueOrDefault(_table.RowNamedBy(element, column));

    /// <summary>In kV, whether or not the bus is in service.</summary>
    public double NominalAt(PandaRow element, string column) => _table.RowNamedBy(element, column).Positive("vn_kv");

    public bool IsOpen(PandaRow branch, string end) => _openEnds.Contains((branch, end));

    /// <summary>Adds a point within an element. It is no busbar, so no voltage there counts as a violation.</summary>
    public PandapowerBus AddInner(PandaRow element, string suffix, double nominal)
    {
        _buses.Add(new($"{element.Name}_{suffix}", nominal, element.Where) { MinVoltage = 0, MaxVoltage = 2 });
        return _buses[^1];
    }

    public void AddTo(ImportedCase target)
    {
        _buses.ForEach(bus => target.Add("power.buses", bus.Name, bus.ToKeys()));
        if (Joined.Count > 0)
        {
            target.Note(
                _table.Where,
                "Buses that closed switches join are one bus, named by their lowest index",
                Joined.Select(bus => $"{bus.Key} is in {bus.Value}")
            );
        }
    }

    private void ReadSwitch(PandaRow row)
    {
        var bus = _table.RowNamedBy(row, "bus");
        var kind = row.Text("et") ?? "";
        if (kind == "b")
        {
            ReadCoupler(row, bus, _table.RowNamedBy(row, "element"));
        }
        else if (!Switched.TryGetValue(kind, out var switched))
        {
            throw row.Fault("et", "Give 'b', 'l', 't' or 't3'.");
        }
        else if (!row.Flag("closed"))
        {
            var branch = _file.Table(switched.Table).RowNamedBy(row, "element");
            var end = Array.Find(switched.Ends, end => _table.RowNamedBy(branch, end) == bus)
                ?? throw row.Fault("bus", $"{branch.Name} does not end at bus {bus.Id}. Name one of its ends.");
            _openEnds.Add((branch, end));
        }
    }

    private void ReadCoupler(PandaRow row, PandaRow from, PandaRow to)
    {
        if (!row.Flag("closed") || !from.InService || !to.InService)
        {
            return;
        }

        if (row.Optional("z_ohm") > 0)
        {
            SwitchesWithImpedance.Add(row);
        }
        else if (from.Positive("vn_kv") == to.Positive("vn_kv"))
        {
            _couplers.Add((from, to));
        }
        else
        {
            throw row.Fault($"It joins buses {from.Id} and {to.Id}, which differ in 'vn_kv'. Give both the same.");
        }
    }

    // Joined buses keep the narrowest of their limits.
    private void ReadBus(PandaRow row, PandaRow first, Dictionary<PandaRow, PandapowerBus> busOfFirst)
    {
        if (!busOfFirst.TryGetValue(first, out var bus))
        {
            busOfFirst[first] = bus = new(first.Id, first.Positive("vn_kv"), row.Where);
            _buses.Add(bus);
        }

        _busOf[row] = bus;
        bus.MinVoltage = new[] { bus.MinVoltage, row.Optional("min_vm_pu") }.Max();
        bus.MaxVoltage = new[] { bus.MaxVoltage, row.Optional("max_vm_pu") }.Min();
        if (row != first)
        {
            Joined[row.Id] = first.Id;
        }
    }
}
