using IesActors.Input.Importing.Pandas;
using static IesActors.Input.GasFiles.ImportedNetwork;

namespace IesActors.Input.GasFiles;

/// <summary>A node of the case, with its height in m.</summary>
internal sealed record PandapipesNode(string Name, double Height);

/// <summary>Makes a case's gas links of pandapipes' pipes, valves, pressure controls and compressors.</summary>
/// <param name="file">The network.</param>
/// <param name="nodeAt">The node that a cell names, or null if its junction is out of service.</param>
/// <param name="network">Takes the links, and the nodes within them.</param>
internal sealed class PandapipesLinks(
    PandaFile file,
    Func<PandaRow, string, PandapipesNode?> nodeAt,
    ImportedNetwork network
)
{
    private const int MostSections = 1000;

    // A link without any loss has equal pressures at its ends. With this one, the weight of its gas counts too.
    private const double LeastLoss = 1e-6;

    private readonly Dictionary<(PandaRow Pipe, PandapipesNode Junction), PandapipesNode> _behindValve = [];

    /// <summary>The pairs of nodes between which gas can pass.</summary>
    public List<(PandapipesNode From, PandapipesNode To)> Open { get; } = [];

    public void Read(Problems problems)
    {
        // pandapipes asks only whether a valve is opened, even where its table says whether it is in service.
        file.Table("valve").ForEach(problems, ReadValve);
        file.Table("pipe").ForEachInService(problems, ReadPipe);
        file.Table("press_control").ForEachInService(problems, ReadPressureControl);
        file.Table("compressor").ForEachInService(problems, ReadCompressor);
    }

    private static double Diameter(PandaRow row) =>
        row.HasColumn("inner_diameter_mm") ? row.Positive("inner_diameter_mm") / 1000 : row.Positive("diameter_m");

    private static double Loss(PandaRow row) => row.Number("loss_coefficient", absent: 0);

    private (PandapipesNode From, PandapipesNode To)? Ends(
        PandaRow row,
        string from = "from_junction",
        string to = "to_junction"
    ) => nodeAt(row, from) is { } first && nodeAt(row, to) is { } second ? (first, second) : null;

    private PandapipesNode AddNode(PandaRow row, string name, double height)
    {
        network.Add("nodes", name, row.Where, ("height", height == 0 ? null : Amount(height, "m")));
        return new(name, height);
    }

    private void AddLink(
        string list,
        string name,
        PandaRow row,
        (PandapipesNode From, PandapipesNode To) ends,
        params (string, string?)[] keys
    )
    {
        Open.Add(ends);
        network.Add(list, name, row.Where, [("from", ends.From.Name), ("to", ends.To.Name), .. keys]);
    }

    private void AddPipe(
        string name,
        PandaRow row,
        (PandapipesNode From, PandapipesNode To) ends,
        double length,
        double roughness
    )
    {
        var loss = Loss(row) == 0 && length == 0 && ends.From.Height != ends.To.Height ? LeastLoss : Loss(row);
        AddLink(
            "pipes",
            name,
            row,
            ends,
            ("length", Amount(length, "km")),
            ("diameter", Amount(Diameter(row), "m")),
            ("roughness", Amount(roughness, "mm")),
            ("loss_coefficient", loss == 0 ? null : Amount(loss))
        );
    }

    // As in pandapipes, each section has the whole loss coefficient.
    private void ReadPipe(PandaRow row)
    {
        if (Ends(row) is not var (start, end))
        {
            return;
        }

        var sections = row.HasColumn("sections") ? row.Whole("sections") : 1;
        if (sections is < 1 or > MostSections)
        {
            throw row.Fault("sections", $"Give a number from 1 to {MostSections}.");
        }

        var from = _behindValve.GetValueOrDefault((row, start), start);
        for (var section = 1; section <= sections; section++)
        {
            var name = sections == 1 ? row.Name : $"{row.Name}_{section}";
            var to =
                section == sections
                    ? _behindValve.GetValueOrDefault((row, end), end)
                    : AddNode(row, $"{name}_end", double.Lerp(start.Height, end.Height, (double)section / sections));
            AddPipe(name, row, (from, to), row.Number("length_km") / sections, row.Number("k_mm"));
            from = to;
        }
    }

    private void ReadValve(PandaRow row)
    {
        var found = !row.HasColumn("element")
            ? Ends(row)
            : row.Text("et") switch
            {
                "ju" => Ends(row, "junction", "element"),
                "pi" => EndsAtPipe(row),
                _ => throw row.Fault("et", "Give 'ju' or 'pi'."),
            };
        if (found is not { } ends)
        {
            return;
        }

        if (!row.Flag("opened"))
        {
            network.Add(
                "valves",
                row.Name,
                row.Where,
                ("from", ends.From.Name),
                ("to", ends.To.Name),
                ("open", "false")
            );
        }
        else if (Loss(row) == 0 && ends.From.Height == ends.To.Height)
        {
            AddLink("valves", row.Name, row, ends);
        }
        else
        {
            AddPipe(row.Name, row, ends, length: 0, roughness: 0);
        }
    }

    // A valve at a pipe's end lies between the junction and a node of its own, at which the pipe then ends.
    private (PandapipesNode From, PandapipesNode To)? EndsAtPipe(PandaRow valve)
    {
        var pipe = file.Table("pipe").RowNamedBy(valve, "element");
        if (nodeAt(valve, "junction") is not { } junction || !pipe.InService || Ends(pipe) is not var (from, to))
        {
            return null;
        }

        if (junction != from && junction != to)
        {
            throw valve.Fault(
                "junction",
                $"{pipe.Name} does not end at junction {junction.Name}. Name one of its ends."
            );
        }

        if (!_behindValve.TryGetValue((pipe, junction), out var behind))
        {
            _behindValve[(pipe, junction)] = behind = AddNode(valve, $"{valve.Name}_end", junction.Height);
        }

        return (junction, behind);
    }

    private void ReadPressureControl(PandaRow row)
    {
        if (Ends(row) is not { } ends)
        {
            return;
        }

        if (!row.Flag("control_active"))
        {
            throw row.Fault(
                "control_active",
                "A control that is switched off is not modelled. Put a valve in its place."
            );
        }

        if (nodeAt(row, "controlled_junction") != ends.To)
        {
            throw row.Fault(
                "controlled_junction",
                "A control of any junction but its outlet is not modelled. Name its 'to_junction', and the pressure there."
            );
        }

        AddLink("regulators", row.Name, row, ends, ("outlet_pressure", Amount(row.Number("controlled_p_bar"), "barg")));
        network.Note(
            "Pressure controls are regulators. Unlike pandapipes', they never raise the pressure or pass gas backwards",
            row.Name
        );
    }

    private void ReadCompressor(PandaRow row)
    {
        if (Ends(row) is not { } ends)
        {
            return;
        }

        if (ends.From.Height != ends.To.Height)
        {
            throw row.Fault(
                "A compressor between two heights is not modelled. Give its junctions the same 'height_m'."
            );
        }

        AddLink("compressors", row.Name, row, ends, ("max_ratio", Amount(row.Positive("pressure_ratio"))));
        network.Note(
            "Unlike pandapipes', compressors shut against reverse flow, and stand idle if most of their gas would circle back",
            row.Name
        );
    }
}
