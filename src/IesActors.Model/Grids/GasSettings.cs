using IesActors.Model.Assets.PipelineNodes;
using IesActors.Networks.Gas;

namespace IesActors.Model.Grids;

internal sealed class GasSettings : Settings
{
    [Key("The nodes: a list of names, or names with keys.")]
    public Named<PipelineNode> Nodes { get; init; } = Named<PipelineNode>.Empty;

    [Key("Pipes, by name.")]
    public Named<PipeSettings> Pipes { get; init; } = Named<PipeSettings>.Empty;

    [Key("Compressors, by name.")]
    public Named<CompressorSettings> Compressors { get; init; } = Named<CompressorSettings>.Empty;

    [Key("Pressure regulators, by name.")]
    public Named<RegulatorSettings> Regulators { get; init; } = Named<RegulatorSettings>.Empty;

    [Key("Valves, by name.")]
    public Named<ValveSettings> Valves { get; init; } = Named<ValveSettings>.Empty;

    [Key(
        "A GasLib, matgas or [pandapipes](pandapower.md#pandapipes) file, which gives the gas, its network, and its supplies and loads. The case's own keys lie over it."
    )]
    public string? File { get; init; }

    [Key("The `.scn` file of a GasLib network.")]
    public string? Nomination { get; init; }

    [Key(
        "If no node holds a `pressure`, a flow or simulation holds these at their `max_pressure`. They bring no gas of their own."
    )]
    public string[] SlackNodes { get; init; } = [];

    [Key("Needed by power-to-gas, and to give gas as energy.", Measure.HeatingValue, Allowed.Positive)]
    public double? HeatingValue { get; init; }

    [Key(
        "At the reference state. Needed by pipes with a diameter, and to give gas as mass.",
        Measure.Density,
        Allowed.Positive
    )]
    public double? Density { get; init; }

    [Key("Dynamic viscosity.", Measure.Viscosity, Allowed.Positive)]
    public double Viscosity { get; init; } = 1.1e-5;

    [Key("The temperature of the gas in the pipes.", Measure.Temperature, Allowed.Positive)]
    public double Temperature { get; init; } = 288.15;

    [Key("The compressibility factor Z, as a straight line in pressure.")]
    public CompressibilitySettings Compressibility { get; init; } = new();

    [Key("The friction law of pipes with a diameter.")]
    public FrictionLaw Friction { get; init; }

    [Key("The pressure at which `m3` are measured.", Measure.Pressure, Allowed.Positive)]
    public double ReferencePressure { get; init; } = 1.01325;

    [Key("The temperature at which `m3` are measured.", Measure.Temperature, Allowed.Positive)]
    public double ReferenceTemperature { get; init; } = 273.15;

    [Key("In a simulation, pipes with a diameter or a `volume` hold gas according to their pressure.")]
    public bool Linepack { get; init; }

    [Key("For `linepack`: the number of cells of each such pipe.", Measure.Number, Allowed.Positive)]
    public int PipeCells { get; init; } = 4;

    [Key("The cost of unserved gas demand. Without it, a plan must serve all demand.", Measure.GasPrice)]
    public Series? ShortageCost { get; init; }

    /// <summary>The pressures that are held are those of <see cref="SlackNodes"/>.</summary>
    public bool HoldsSlackNodes { get; private set; }

    public IEnumerable<GasLinkSettings> Links => [.. Pipes, .. Compressors, .. Regulators, .. Valves];

    public override void Check(Binder binder)
    {
        Forbid(binder.Problems, "without a GasLib 'file'", "nomination");
        Require(
            binder.Problems,
            "a pipe with a diameter",
            Pipes.Any(pipe => pipe.Diameter is not null) ? ["density"] : []
        );
        foreach (var namesakes in Links.GroupBy(link => link.Name).Where(group => group.Count() > 1))
        {
            namesakes
                .Last()
                .Reject(binder.Problems, null, $"A {namesakes.First().Kind} has the same name. Rename one.");
        }

        HoldSlackNodes(binder);
        CheckSetPoints(binder);
        WarnOfPipesMeantAsRegulators(binder);
        if (PipeCells > 1000 || (Linepack && !Pipes.Any(pipe => pipe.Room > 0)))
        {
            Reject(
                binder.Problems,
                "linepack",
                "Linepack needs a pipe with a diameter or a 'volume', and at most 1000 'pipe_cells'."
            );
        }

        var highest = Nodes.Select(node => node.Pressure?.Max ?? 0).DefaultIfEmpty().Max();
        if (Compressibility.AtZero + (Compressibility.PerBar * highest) < 0.1)
        {
            Reject(binder.Problems, "compressibility", $"Z falls below 0.1 at {highest} bar. Correct 'per_bar'.");
        }
    }

    private void HoldSlackNodes(Binder binder)
    {
        if (binder.Horizon is not StepHorizon || Nodes.Any(node => node.Pressure is not null))
        {
            return;
        }

        foreach (var name in SlackNodes)
        {
            if (Nodes.FirstOrDefault(node => node.Name == name) is not { MaxPressure: < double.PositiveInfinity } node)
            {
                Reject(
                    binder.Problems,
                    "slack_nodes",
                    $"No node {Spelling.Quote(name)} has a 'max_pressure'. Name one that has, or give a node a 'pressure'."
                );
                continue;
            }

            node.Pressure = new Series(node.MaxPressure);
            HoldsSlackNodes = true;
            binder.Warnings.Add(
                $"No gas node holds a pressure, so {name} is held at its highest, {node.MaxPressure:G6} bar. Give a node a 'pressure' to choose another."
            );
        }
    }

    private void WarnOfPipesMeantAsRegulators(Binder binder)
    {
        var held = Nodes
            .Where(node => node.Pressure is not null)
            .ToDictionary(node => node.Name, node => node.Pressure!.Max);
        foreach (var pipe in Pipes.Where(pipe => pipe is { OneWay: true, Conductance: null, Diameter: null }))
        {
            if (
                binder.Horizon is StepHorizon
                && held.TryGetValue(pipe.To, out var pressure)
                && pressure < held.Values.Max()
            )
            {
                binder.Warnings.Add(
                    $"{pipe.Path}: A pipe does not throttle, so node {pipe.To} takes all the gas that a higher pressure drives to it. To lower the pressure, use 'gas.regulators'."
                );
            }
        }
    }

    private void CheckSetPoints(Binder binder)
    {
        var nodes = Nodes.ToDictionary(node => node.Name);
        foreach (var compressor in Compressors)
        {
            compressor.OutletPressure += GaugePressure.Correction(
                compressor,
                "outlet_pressure",
                nodes[compressor.To].Height
            );
            compressor.MinInletPressure += GaugePressure.Correction(
                compressor,
                "min_inlet_pressure",
                nodes[compressor.From].Height
            );
        }

        foreach (var regulator in Regulators)
        {
            var outlet = nodes[regulator.To];
            regulator.OutletPressure += GaugePressure.Correction(regulator, "outlet_pressure", outlet.Height);
            if (regulator.OutletPressure <= GasNode.AirPressure(outlet.Height))
            {
                regulator.Reject(
                    binder.Problems,
                    "outlet_pressure",
                    "It must be above the air's pressure. For a gauge pressure, write barg or mbarg."
                );
            }
            else if (outlet.Pressure is { } held && held.Min == regulator.OutletPressure && held.Max == held.Min)
            {
                // Either could feed the loads at that pressure. The gas is meant to come through the regulator.
                outlet.Pressure = null;
                binder.Warnings.Add(
                    $"{outlet.Path}: Regulator {regulator.Name} sets this pressure, so the node brings no gas of its own. Remove its 'pressure'."
                );
            }
            else if (outlet.Pressure?.Min < regulator.OutletPressure)
            {
                binder.Warnings.Add(
                    $"{regulator.Path}: Node {outlet.Name} holds a lower pressure, so the regulator stands wide open and the node takes all that arrives. Remove the node's 'pressure'."
                );
            }
        }
    }
}

internal sealed class CompressibilitySettings : Settings
{
    [Key("Z at zero pressure.", Measure.Number, Allowed.Positive)]
    public double AtZero { get; init; } = 1;

    [Key("The change of Z for each bar.", Measure.Number, Allowed.Any)]
    public double PerBar { get; init; }
}
