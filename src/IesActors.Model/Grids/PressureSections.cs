namespace IesActors.Model.Grids;

/// <summary>The parts of a gas network between its regulators, which can work at very different pressures.</summary>
internal sealed class PressureSections
{
    private readonly int[] _sectionOf;
    private readonly double[] _ceiling;
    private readonly int[] _pressureSources;

    public PressureSections(GasSystem gas)
    {
        _sectionOf = gas.Network.Parts(link => link.RegulatedPressure is null, out var count);
        _pressureSources = new int[count];
        _ceiling = new double[count];
        var isRegulated = new bool[count];
        foreach (var link in gas.Network.Links)
        {
            var section = _sectionOf[link.To];
            if (link.RegulatedPressure is { } setPoint && section != _sectionOf[link.From])
            {
                isRegulated[section] = true;
                _pressureSources[section]++;
                _ceiling[section] = Math.Max(_ceiling[section], setPoint);
            }
            else if (link.IsControlled)
            {
                _pressureSources[section] += 2;
                _ceiling[section] = double.PositiveInfinity;
            }
        }

        foreach (var (i, node) in gas.Nodes.Index())
        {
            var section = _sectionOf[i];
            _pressureSources[section] += node.Pressure is null ? 0 : 1;
            _ceiling[section] = isRegulated[section]
                ? Math.Max(_ceiling[section], node.Pressure?.Max ?? 0)
                : double.PositiveInfinity;
        }
    }

    public int SectionOf(int node) => _sectionOf[node];

    /// <summary>The highest pressure that is set in the node's section, if regulators feed it and nothing compresses there. Else infinity.</summary>
    public double Ceiling(int node) => _ceiling[_sectionOf[node]];

    /// <summary>Whether one regulator is all that sets the pressure in the node's section.</summary>
    public bool HasOneSource(int node) => _pressureSources[_sectionOf[node]] == 1;
}
