using IesActors.Input.Documents;
using IesActors.Input.Files;
using static IesActors.Input.GasFiles.ImportedNetwork;

namespace IesActors.Input.GasFiles;

/// <summary>Reads a GasLib network (.net) with a nomination (.scn).</summary>
internal sealed class GasLibReader(string file)
{
    private readonly ImportedNetwork _network = new(file);
    private readonly Dictionary<string, GasLibElement> _nominated = [];
    private readonly Dictionary<string, double> _pipeLimits = [];

    public static bool Recognises(CaseFile file) => file.Opening().TrimStart() is ['<', not '<', ..];

    public static ImportedNetwork Read(CaseFile network, CaseFile? nomination)
    {
        var (reader, root) = (new GasLibReader(network.Name), GasLibElement.Root(network, "network"));
        var nodes = root.Children("nodes").SelectMany(list => list.Children()).ToList();
        reader.ReadNomination(nomination, [.. nodes.Select(node => node.Id)]);
        reader.ReadGas(nodes.FindAll(node => node.Kind == "source"));
        root.Children("connections").SelectMany(list => list.Children()).ToList().ForEach(reader.ReadLink);
        nodes.ForEach(reader.ReadNode);
        reader._network.Complete(holdsPressure: false);
        return reader._network;
    }

    private void ReadNomination(CaseFile? nomination, HashSet<string> nodes)
    {
        if (nomination is null)
        {
            _network.Note("There is no 'nomination', so no gas is drawn");
            return;
        }

        var root = GasLibElement.Root(nomination, "boundaryValue");
        foreach (
            var element in root.Children("scenario").ToList() is [var only]
                ? only.Children()
                : throw root.Fault("Keep exactly one <scenario> in the file.")
        )
        {
            if (element.Kind == "node" && (!nodes.Contains(element.Id) || !_nominated.TryAdd(element.Id, element)))
            {
                throw element.Fault(
                    $"Node {Spelling.Quote(element.Id)} is nominated twice, or is not in {file}. Use the nomination of this network."
                );
            }

            if (element.Kind is not ("node" or "scenarioProbability" or "meta"))
            {
                _network.Note(
                    "The nomination's settings of single elements are left out",
                    element.Xml.Attribute("id")?.Value ?? element.Kind
                );
            }
        }
    }

    private (double? Low, double? High) Bounds(string node, string quantity)
    {
        var given = _nominated.TryGetValue(node, out var element) ? element.Children(quantity).ToList() : [];
        double? Bound(string side) =>
            given
                .Where(bound => bound.Text("bound") == side || bound.Text("bound") == "both")
                .Select(bound => (double?)bound.Value(quantity))
                .FirstOrDefault();
        return (Bound("lower"), Bound("upper"));
    }

    private void ReadGas(List<GasLibElement> sources)
    {
        if (sources.Count == 0)
        {
            throw new InputException(
                new Location(file),
                "The network has no <source>, so its gas is unknown. Add one."
            );
        }

        var flows = sources.ConvertAll(source => Bounds(source.Id, "flow").High ?? 0);
        double Mean(string child, string quantity)
        {
            var values = sources.ConvertAll(source => source.Required(child, quantity));
            if (values.Distinct().Count() > 1)
            {
                _network.Note(
                    "The sources' gases differ, and are taken as one mixture, weighted by their nominated flows"
                );
            }

            return flows.Sum() > 0
                ? values.Zip(flows, (value, flow) => value * flow).Sum() / flows.Sum()
                : values.Average();
        }

        // The American Gas Association's formula: Z = 1 + (0.257 − 0.533 · T_c / T) · p / p_c.
        var (where, temperature) = (sources[0].Where, Mean("gasTemperature", "temperature"));
        var slope =
            (0.257 - (0.533 * Mean("pseudocriticalTemperature", "temperature") / temperature))
            / Mean("pseudocriticalPressure", "pressure");
        _network.Gas = MapNode
            .Of(
                where,
                ("density", Amount(Mean("normDensity", "density"), "kg/m3")),
                ("heating_value", Amount(Mean("calorificValue", "heating value"), "MJ/m3")),
                ("temperature", Amount(temperature, "K"))
            )
            .With("compressibility", MapNode.Of(where, ("per_bar", Amount(slope))));
    }

    private void ReadNode(GasLibElement node)
    {
        var (pressure, flow) = (Bounds(node.Id, "pressure"), Bounds(node.Id, "flow"));
        var lowest = Math.Max(node.Required("pressureMin", "pressure"), pressure.Low ?? 0);
        var highest = Math.Min(
            Math.Min(node.Required("pressureMax", "pressure"), pressure.High ?? double.PositiveInfinity),
            _pipeLimits.GetValueOrDefault(node.Id, double.PositiveInfinity)
        );
        _network.Add(
            "nodes",
            node.Id,
            node.Where,
            ("height", Amount(node.Optional("height", "length"), "m")),
            ("min_pressure", Amount(lowest, "bar")),
            ("max_pressure", Amount(highest, "bar"))
        );
        _network.Open.AddNode(node.Id, highest);
        if (_nominated.TryGetValue(node.Id, out var nominated) && nominated.Children("power").Any())
        {
            throw nominated.Fault("This nomination is in thermal power. Give it as <flow>.");
        }

        if (node.Kind == "source")
        {
            var (least, most) =
                _nominated.Count > 0
                    ? (flow.Low, flow.High ?? (flow.Low is null ? 0 : node.Optional("flowMax", "flow")))
                    : (null, node.Optional("flowMax", "flow"));
            _network.Open.AddSupply(node.Id, most ?? double.PositiveInfinity);
            _network.Add(
                "assets",
                $"supply_{node.Id}",
                node.Where,
                ("type", "gas_supply"),
                ("node", node.Id),
                ("min_rate", Amount(least, "m3/h")),
                ("max_rate", Amount(most, "m3/h"))
            );
        }
        else if ((flow.Low ?? flow.High) is { } demand)
        {
            _network.Add(
                "assets",
                $"load_{node.Id}",
                nominated.Where,
                ("type", "gas_load"),
                ("node", node.Id),
                ("demand", Amount(flow.High ?? demand, "m3/h"))
            );
            if (flow.Low != flow.High)
            {
                _network.Note("An exit nominated as a range draws the top of it", node.Id);
            }
        }
    }

    private void ReadLink(GasLibElement link)
    {
        var (from, to) = (NameOf(link.Text("from")), NameOf(link.Text("to")));
        var (least, most) = (link.Required("flowMin", "flow"), link.Required("flowMax", "flow"));
        var capacity = Amount(Math.Max(most, -least), "m3/h");
        List<(string, string?)> keys = [("from", from), ("to", to), ("capacity", capacity)];
        switch (link.Kind)
        {
            case "pipe":
                keys.AddRange(
                    ("length", Amount(link.Required("length", "length"), "m")),
                    ("diameter", Amount(link.Required("diameter", "length"), "m")),
                    ("roughness", Amount(link.Required("roughness", "length"), "m"))
                );
                foreach (var end in link.Optional("pressureMax", "pressure") is null ? [] : new[] { from, to })
                {
                    _pipeLimits[end] = Math.Min(
                        _pipeLimits.GetValueOrDefault(end, double.PositiveInfinity),
                        link.Required("pressureMax", "pressure")
                    );
                }

                break;
            case "resistor" when link.Optional("dragFactor", "number") is { } drag:
                keys.AddRange(
                    ("length", "0 m"),
                    ("diameter", Amount(link.Required("diameter", "length"), "m")),
                    ("roughness", "0 m"),
                    ("loss_coefficient", Amount(drag))
                );
                break;
            case "resistor":
                _network.Note(Simplifications.Resistor, link.Id);
                break;
            case "valve":
                _network.Note(Simplifications.Valve, link.Id);
                break;
            case "controlValve":
                var highest = Math.Min(
                    link.Optional("pressureOutMax", "pressure") ?? double.PositiveInfinity,
                    link.Optional("pressureSet", "pressure") ?? double.PositiveInfinity
                );

                // Gas goes back only through the bypass, which a valve has unless the file says otherwise.
                var passesBack =
                    least < 0 && link.Xml.Attribute("internalBypassRequired")?.Value is not ("0" or "false");
                _network.Add(new ControlValve(link.Id, link.Where, from, to, capacity, highest, passesBack));
                return;
            case "compressorStation":
                _network.Note(Simplifications.Compressor, link.Id);
                keys.Add(("outlet_pressure", Amount(link.Optional("pressureOutMax", "pressure"), "bar")));
                keys.Add(("min_inlet_pressure", Amount(link.Optional("pressureInMin", "pressure"), "bar")));
                break;
            case not "shortPipe":
                throw link.Fault(
                    $"<{link.Kind}> is no connection that is known. Replace it by a pipe, a short pipe or a valve."
                );
        }

        var isCompressor = link.Kind == "compressorStation";
        if (least > 0 || (least < 0 && least != -most && !isCompressor))
        {
            _network.Note(Simplifications.FlowBounds, link.Id);
        }

        _network.Open.AddLink(from, to, isControlled: isCompressor);
        _network.Add(
            isCompressor ? "compressors"
                : link.Kind == "valve" ? "valves"
                : "pipes",
            link.Id,
            link.Where,
            [.. keys, ("one_way", least >= 0 && !isCompressor ? "true" : null)]
        );
    }
}
