using IesActors.Model.Carriers;
using IesActors.Model.Dispatching;
using IesActors.Model.Stepping;
using IesActors.Studies.Simulating;

namespace IesActors.Studies.Carriers;

/// <summary>
/// Follows the other carriers through a simulation. It finds each port's flow from what its asset was told, and so checks the
/// balance of every place apart from the program.
/// </summary>
internal sealed class PlaceLedger(Case system)
{
    private readonly (CarrierAsset Asset, int Slot, Port Port)[] _ports = [.. PortsOf(system)];
    private readonly PlaceReading[] _readings = new PlaceReading[system.Places.Count];
    private readonly PlaceTotals _totals = new(system);
    private double[] _flows = [];

    public static void AddTables(List<FrameTable> tables, Case system, ref int offset)
    {
        var places = system.Places.Select(PlaceReading.Labels);
        var ports = PortsOf(system).Select(entry => entry.Port.Labels(entry.Asset));
        tables.Add(
            FrameTable.Packed(PlaceReading.Table, PlaceReading.LabelColumns, PlaceReading.Columns, places, ref offset)
        );
        tables.Add(FrameTable.Packed(Port.Table, Port.LabelColumns, Port.Columns, ports, ref offset));
    }

    /// <summary>In $/MWh, in the last step.</summary>
    public double Price(int place) => _readings[place].Price;

    /// <summary>Adds a step whose dispatch is settled, and its costs to the balance.</summary>
    public void Add(StepModel step, double[] values, double[] duals, Dispatch[] dispatch, ref StepBalance balance)
    {
        var now = step.First;
        _flows = Array.ConvertAll(_ports, entry =>
            entry.Port.Factor[now] * dispatch[entry.Slot].Detail<CarrierDispatch>().Flow
        );
        var left = new double[_readings.Length];
        for (var i = 0; i < _ports.Length; i++)
        {
            if (_ports[i].Port.At is { Kind: TerminalKind.Place } at)
            {
                left[system.IndexOfPlace(at.Name)] += _flows[i];
            }
        }

        foreach (var (i, place) in system.Places.Index())
        {
            var reading = step.Places.Read(i, values, duals);
            _readings[i] = reading;
            _totals.Add(i, reading, step.Hours);
            balance.CarrierShortageCost += reading.Shortage / place.Unit.Energy * (place.ShortageCost?[now] ?? 0);
            balance.VentCost += reading.Vented / place.Unit.Energy * (place.VentCost?[now] ?? 0);
            if (!(Math.Abs(left[i] - reading.Vented) <= 1e-3 * step.Scales.Power))
            {
                throw new InvalidOperationException(
                    $"Place {place.Name} is {left[i] - reading.Vented:G4} MW off its balance at step {now + 1}."
                );
            }
        }
    }

    /// <summary>The MW or m³/h into the buses or nodes other than an asset's first, which its dispatch cannot hold.</summary>
    public IEnumerable<(string At, double Flow)> FurtherFlows(TerminalKind kind)
    {
        for (var i = 0; i < _ports.Length; i++)
        {
            var (asset, _, (at, _, _)) = _ports[i];
            if (at.Kind == kind && at.Name != (kind == TerminalKind.Bus ? asset.AtBus : asset.AtNode))
            {
                yield return (at.Name, _flows[i] * at.PerMegawatt(system));
            }
        }
    }

    /// <summary>Fills its tables, and returns what is left of the frame after them.</summary>
    public Span<double> Write(Span<double> frame)
    {
        for (var i = 0; i < _readings.Length; i++)
        {
            _readings[i].Values(system.Places[i]).CopyTo(frame);
            frame = frame[PlaceReading.Columns.Length..];
        }

        _flows.CopyTo(frame);
        return frame[_flows.Length..];
    }

    public void Report(Summary summary) => _totals.Report(summary);

    private static IEnumerable<(CarrierAsset Asset, int Slot, Port Port)> PortsOf(Case system) =>
        system
            .Assets.OfType<CarrierAsset>()
            .SelectMany(
                asset => asset.Ports,
                (asset, port) => (asset, system.Roster.FirstSlots[system.IndexOf(asset.Name)], port)
            );
}
