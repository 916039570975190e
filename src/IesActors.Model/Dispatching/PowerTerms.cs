using IesActors.Networks.Power;

namespace IesActors.Model.Dispatching;

/// <summary>The electric network in one period of a window: shortages, links, and lines by the DC or the AC model.</summary>
internal sealed class PowerTerms
{
    private readonly StepModel _model;
    private readonly Range[] _shortages;
    private readonly double[] _sheddable;
    private readonly Dictionary<int, int> _idleDraws = [];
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

        var network = model.Step is null ? power.Network : power.At(model.First, model.Case.Assets).Network;
        if (network.DrawsWhenIdle)
        {
            AddIdleDraws(network);
        }

        if (model.UsesAc)
        {
            Ac = new AcTerms(model, this);
            Outages = model.IsSecure ? new OutageTerms(model, Ac.ActiveFlows, Ac.ReactiveFlows) : null;
            return;
        }

        (var lines, DcLoopRows) = PowerTransport.AddDcLines(model);
        _firstLine = lines.Start.Value;

        // A bus that nothing energises draws nothing.
        foreach (var (i, bus) in network.Buses.Index().Where(bus => bus.Item.Role == BusRole.Dead))
        {
            model.Program.PutConstant(model.Bus(i).Row, bus.Shunt.Real);
        }

        foreach (var (i, branch) in power.Network.Branches.Index())
        {
            if (model.Program.Columns[_firstLine + i].Upper is > 0 and < double.PositiveInfinity)
            {
                model.NetworkLimit(_firstLine + i, branch.Name, 1);
            }
        }

        if (model.IsSecure)
        {
            Outages = new OutageTerms(
                model,
                [.. Enumerable.Range(_firstLine, network.Branches.Length)],
                reactive: null
            );
        }
    }

    /// <summary>Null with the DC model.</summary>
    public AcTerms? Ac { get; }

    /// <summary>Null unless the period must survive the loss of a line.</summary>
    public OutageTerms? Outages { get; }

    /// <summary>The rows of Kirchhoff's voltage law. Empty with the AC model.</summary>
    public Range DcLoopRows { get; }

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

    /// <summary>What an island draws without any load, as far as nothing supplies it. It is booked at the reference bus.</summary>
    public double UnservedIdleDraw(int bus, double[] values) =>
        _idleDraws.TryGetValue(bus, out var column) ? values[column] : 0;

    public int LinkColumn(int link) => _firstLink + link;

    public int DcLineColumn(int branch) => _firstLine + branch;

    // Shunts draw power, and so does the charging current of lines and the iron of transformers. Loads are shed before that goes unserved.
    private void AddIdleDraws(PowerNetwork network)
    {
        if (_model.Case.Power.Settings.ShortageCost is not { } cost)
        {
            return;
        }

        foreach (var (island, reference) in network.ReferenceOf.Index().Where(island => island.Item >= 0))
        {
            var buses = network.Buses.Where((_, i) => network.IslandOf[i] == island).ToList();
            var branches = network
                .Branches.Where(branch => branch.InService && network.IslandOf[branch.From] == island)
                .ToList();
            var charging =
                branches.Sum(branch => Math.Abs(branch.Charging))
                + (buses.Sum(bus => Math.Abs(bus.Shunt.Imaginary)) / network.BaseMva);
            var most =
                2
                * (
                    buses.Sum(bus => bus.Shunt.Real)
                    + (network.BaseMva * branches.Sum(branch => branch.Conductance))
                    + (network.BaseMva * charging * charging * branches.Sum(branch => branch.Resistance))
                );
            var unserved = _model.Power(
                "idle draw",
                upTo: Math.Max(0, most),
                price: 1.2 * _model[cost],
                kind: CostKind.PowerShortage
            );
            _model.Inject(_model.Bus(reference), unserved);
            _idleDraws[reference] = unserved.Column;
        }
    }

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
