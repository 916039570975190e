namespace IesActors.Model.Dispatching;

/// <summary>The electric network in one period of a window: shortages, links, and lines by the DC or the AC model.</summary>
internal sealed class PowerTerms
{
    private readonly StepModel _model;
    private readonly Range[] _shortages;
    private readonly double[] _sheddable;
    private readonly int _firstLink;
    private readonly int _firstLine;

    public PowerTerms(StepModel model, List<OpposedFlows> opposed)
    {
        _model = model;
        var power = model.Case.Power;
        _firstLink = PowerTransport.AddLinks(model).Start.Value;
        opposed.ForEach(AddChoice);
        _sheddable = new double[model.BusDemand.Length];
        _shortages = new Range[_sheddable.Length];
        for (var bus = 0; bus < _shortages.Length; bus++)
        {
            _shortages[bus] = PowerTransport.AddShortage(model, bus);
        }

        foreach (var (index, asset) in model.Case.Assets.Index())
        {
            if (model.Assets[index].PowerDemand > 0)
            {
                _sheddable[power.IndexOf(asset.AtBus)] += model.Assets[index].PowerDemand;
            }
        }

        if (model.UsesAc)
        {
            Ac = new AcTerms(model, this);
            return;
        }

        _firstLine = PowerTransport.AddDcLines(model).Start.Value;
        foreach (var (i, branch) in power.Network.Branches.Index())
        {
            if (model.Program.Columns[_firstLine + i].Upper is > 0 and < double.PositiveInfinity)
            {
                model.NetworkLimit(_firstLine + i, branch.Name, 1);
            }
        }
    }

    /// <summary>Null with the DC model.</summary>
    public AcTerms? Ac { get; }

    public Range ShortageColumns(int bus) => _shortages[bus];

    /// <summary>The sum of the loads at a bus that draw power.</summary>
    public double Sheddable(int bus) => _sheddable[bus];

    public double Shortage(int bus, double[] values)
    {
        var shortage = 0.0;
        foreach (var value in values.AsSpan(_shortages[bus]))
        {
            shortage += value;
        }

        return shortage;
    }

    public double ShareShed(int bus, double[] values) => Shortage(bus, values) / _sheddable[bus];

    /// <summary>In $ for the period.</summary>
    public double ShortageCost(int bus, double[] values)
    {
        var cost = 0.0;
        for (var column = _shortages[bus].Start.Value; column < _shortages[bus].End.Value; column++)
        {
            cost += _model.Program.Columns[column].Cost * values[column];
        }

        return cost;
    }

    public int LinkColumn(int link) => _firstLink + link;

    public int DcLineColumn(int branch) => _firstLine + branch;

    // Together the two flows may take the period's hours. A step then allows only one of them.
    private void AddChoice(OpposedFlows flows)
    {
        // Losses and shunts are not yet in the balances.
        var headroom = _model.Case.Power.Capacity.Length > 0 ? 50 * _model.Scales.Power : 0;
        if (
            flows.Bound(_model, headroom + _model.Case.Power.Network.Buses.Sum(bus => bus.Shunt.Real))
            is var (mostIn, mostOut)
        )
        {
            _model.Limit(double.NegativeInfinity, 1, flows.In / mostIn, flows.Out / mostOut);
            _model.Step?.NeverBoth(flows.In, flows.Out, canPay: true);
        }
    }
}
