using IesActors.Input.Documents;
using IesActors.Input.Importing;
using IesActors.Input.Importing.Pandas;

namespace IesActors.Input.GasFiles;

/// <summary>The gas of a pandapipes network, and the options that the network stores for <c>pipeflow</c>.</summary>
internal sealed class PandapipesFluid
{
    private const double NormalTemperature = 273.15;

    private readonly PandaRow _properties;
    private readonly string _friction;

    public PandapipesFluid(PandaFile file)
    {
        if (!file.Values.Has("fluid"))
        {
            throw file.Values.Fault("fluid", "The network has none. Give it a gas, and save it again with to_json.");
        }

        var fluid = file.Values.Part("fluid");
        if (!fluid.Flag("is_gas"))
        {
            throw fluid.Fault(
                $"{Spelling.Quote(fluid.Text("name") ?? "")} is a liquid, and networks of liquids or heat are not modelled. Name a network of gas."
            );
        }

        _properties = fluid.Part("all_properties");
        var options = file.Options;
        options.RefuseFlag("transient", "A transient flow is", "Remove this option.");
        if (options.Text("mode") is not (null or "hydraulics"))
        {
            throw options.Fault("mode", "Heat transfer is not modelled. Set this to 'hydraulics'.");
        }

        _friction = options.Text("friction_model") ?? "nikuradse";
        if (_friction is not ("nikuradse" or "colebrook"))
        {
            throw options.Fault(
                "friction_model",
                $"{Spelling.Quote(_friction)} is not modelled. Choose 'nikuradse' or 'colebrook'."
            );
        }
    }

    /// <summary>The keys of the <c>gas</c> section, at a temperature in K.</summary>
    public MapNode ToKeys(double temperature)
    {
        var where = _properties.Where;
        var (atZero, perBar) = Line("compressibility")
            ?? throw _properties.Fault(
                "compressibility",
                "Only a constant, or a straight line in pressure, is modelled. Give a FluidPropertyConstant or a FluidPropertyLinear."
            );
        return new KeyList(where)
            .Add("density", ValueAt("density", NormalTemperature), "kg/m3")
            .Add("viscosity", ValueAt("viscosity", temperature), "Pa*s")
            .Add("temperature", temperature, "K")
            .Add("compressibility", new KeyList(where).Add("at_zero", atZero, "").AddUnlessZero("per_bar", perBar, ""))
            .Add("friction", _friction)
            .ToNode();
    }

    private (double Offset, double Slope)? Line(string property) =>
        _properties.ClassOf(property) switch
        {
            "FluidPropertyConstant" => (_properties.Part(property).Number("value"), 0),
            "FluidPropertyLinear" => (
                _properties.Part(property).Number("offset"),
                _properties.Part(property).Number("slope")
            ),
            _ => null,
        };

    private double ValueAt(string property, double temperature)
    {
        if (Line(property) is var (offset, slope))
        {
            return offset + (slope * temperature);
        }

        if (_properties.ClassOf(property) != "FluidPropertyInterExtra")
        {
            throw _properties.Fault(
                property,
                "Give it as a FluidPropertyConstant, a FluidPropertyLinear or a FluidPropertyInterExtra. Other kinds are not modelled."
            );
        }

        var table = _properties.Part(property);
        var x = table.Numbers("x");
        var y = table.Numbers("y");
        if (x.Length < 2 || x.Length != y.Length || x.Zip(x.Skip(1)).Any(pair => pair.First >= pair.Second))
        {
            throw table.Fault("x", "Give two or more rising temperatures, and a value in 'y' for each.");
        }

        // The first and last pieces extend beyond the table.
        var upper = Math.Clamp(x.Count(point => point < temperature), 1, x.Length - 1);
        return double.Lerp(y[upper - 1], y[upper], (temperature - x[upper - 1]) / (x[upper] - x[upper - 1]));
    }
}
