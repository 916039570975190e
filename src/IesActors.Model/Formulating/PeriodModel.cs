using System.Runtime.CompilerServices;
using IesActors.Model.Assets.Quotas;

namespace IesActors.Model.Formulating;

/// <summary>A balance of power or gas: what is injected there adds up to zero.</summary>
internal readonly record struct Place(int Row);

/// <summary>
/// One period of a program, as an asset sees it: variables, limits, costs and injections. Power is in MW and gas in m³/h.
/// An asset does not know whether the period is a plan's load block or a window's step.
/// </summary>
internal abstract class PeriodModel
{
    private readonly int _firstBus;
    private readonly int _firstNode;
    private Dictionary<string, int>? _hubs;
    private int _emissionRow = -1;

    /// <summary>The period spans <paramref name="span"/> values of the series, from <paramref name="first"/>.</summary>
    protected PeriodModel(ProgramBuilder builder, Case system, int index, int first, int span, double hours)
    {
        Builder = builder;
        Program = builder.Program;
        Case = system;
        Index = index;
        First = first;
        Span = span;
        Hours = hours;
        BusDemand = new double?[system.Power.Network.Buses.Length];
        NodeDemand = new double?[system.Gas.Nodes.Count];
        FirstEntry = Program.Entries.Length;
        _firstBus = Program.Rows.Length;
        _firstNode = _firstBus + BusDemand.Length;

        // Planning paper, Eqs. 3 and 13: at each bus and node, what comes in less what goes out is zero.
        foreach (var bus in system.Power.Network.Buses)
        {
            Soft(Program.AddRow(0, 0), SoftKind.Bus, bus.Name, 1, Scales.Power);
        }

        foreach (var node in system.Gas.Network.Nodes)
        {
            Soft(Program.AddRow(0, 0), SoftKind.Node, node.Name, PlanScales.GasEnergy, Scales.Gas);
        }

        Places = new PlaceTerms(this);
        Blending = system.BlendsHydrogen ? new Blending(this) : null;
    }

    public ProgramBuilder Builder { get; }

    public LinearProgram Program { get; }

    public PlanScales Scales => Builder.Scales;

    public Case Case { get; }

    /// <summary>Its place among the program's periods.</summary>
    public int Index { get; }

    /// <summary>Its first place in the case's series.</summary>
    public int First { get; }

    public int Span { get; }

    public double Hours { get; }

    public int FirstEntry { get; }

    /// <summary>The demand that may be shed at each bus, where there is a load.</summary>
    public double?[] BusDemand { get; }

    public double?[] NodeDemand { get; }

    /// <summary>The balances of other carriers.</summary>
    public PlaceTerms Places { get; }

    /// <summary>Null unless a gas node limits its share of hydrogen.</summary>
    public Blending? Blending { get; }

    /// <summary>The rows of the balances off both networks.</summary>
    public IEnumerable<int> HubRows => _hubs?.Values ?? Enumerable.Empty<int>();

    /// <summary>The row that adds up the period's emissions, if it has any.</summary>
    public int? EmissionBalance => _emissionRow < 0 ? null : _emissionRow;

    /// <summary>Set if it is a single step that follows the one before, so that ramps, starts and truck trips apply.</summary>
    public virtual StepModel? Step => null;

    /// <summary>The asset that is being formulated.</summary>
    protected Asset Owner { get; set; } = null!;

    /// <summary>The mean of a series over the period.</summary>
    public double this[Series series]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Span == 1 ? series[First] : Mean(series);
    }

    /// <summary>Adds every asset, and then the networks.</summary>
    public abstract void Build();

    public Place Bus(int bus) => new(_firstBus + bus);

    public Place Bus(string bus) => Bus(Case.Power.IndexOf(bus));

    public Place Node(int node) => new(_firstNode + node);

    public Place Node(string node) => Node(Case.Gas.IndexOf(node));

    /// <summary>A balance off both networks, such as that of a fleet's loading bay. A loose one adds up to at most zero.</summary>
    public Place Hub(string name, bool loose = false)
    {
        _hubs ??= [];
        if (!_hubs.TryGetValue(name, out var row))
        {
            row = Program.AddRow(loose ? double.NegativeInfinity : 0, 0);
            _hubs[name] = row;
        }

        return new(row);
    }

    /// <summary>A limit that is in proportion to one of the asset's sizes, which a study may make a variable.</summary>
    public Size Sized(string key, double limit) => Builder.Sized(Owner.Name, key, limit);

    /// <summary>A variable in MW, at a price in $/MWh.</summary>
    public Term Power(
        string name,
        Size upTo,
        Size atLeast = default,
        double price = 0,
        CostKind kind = CostKind.PowerOperation
    ) => Variable(name, Builder.Column(atLeast, upTo, price * Hours, Scales.Power, kind), price);

    /// <summary>Puts a range of MW into a bus, at a price. What it must draw is a load like any other, and is returned beside the rest.</summary>
    public (Term Power, double Load) InjectRange(string bus, double least, double most, double price)
    {
        var load = Math.Max(0, -most);
        PowerDemand(bus, load);
        var power = Power("power", upTo: most + load, atLeast: least + load, price: price);
        Inject(Bus(bus), power);
        return (power, load);
    }

    /// <summary>A variable in m³/h, at a price in $/m³.</summary>
    public Term Gas(
        string name,
        Size upTo,
        Size atLeast = default,
        double price = 0,
        CostKind kind = CostKind.GasSupply
    ) => Variable(name, Builder.Column(atLeast, upTo, price * Hours, Scales.Gas, kind), price / PlanScales.GasEnergy);

    /// <summary>A variable from 0 to 1, such as whether a unit is on, at a cost in $ for the period.</summary>
    public Term Share(string name, double atLeast, double upTo, double cost) =>
        Variable(name, Builder.Column(atLeast, upTo, cost, 1), energyPrice: 0);

    /// <summary>Counts a price in $/MWh among those by which penalties are weighed.</summary>
    public void NotePrice(double price) =>
        Builder.Costed.PriceCeiling = Math.Max(Builder.Costed.PriceCeiling, Math.Abs(price));

    /// <summary>A cost in $/h that no decision changes.</summary>
    public void FixedCost(double perHour) => Builder.Column(Hours, Hours, perHour, Hours);

    public void Inject(Place place, params ReadOnlySpan<Term> flows)
    {
        foreach (var flow in flows)
        {
            Program.Put(place.Row, flow.Column, flow.Value);
        }
    }

    public virtual void Inject(Place place, double flow) => Program.PutConstant(place.Row, flow);

    /// <summary>Keeps the sum of some terms within limits. Returns its row.</summary>
    public int Limit(double atLeast, Size atMost, params ReadOnlySpan<Term> terms)
    {
        if (atMost.Multiple is not { } multiple)
        {
            return Program.AddRow(atLeast, atMost.Limit, terms);
        }

        Program.AddRow(double.NegativeInfinity, 0, [.. terms, new(multiple, -atMost.Limit)]);
        return double.IsFinite(atLeast)
            ? Program.AddRow(atLeast, double.PositiveInfinity, terms)
            : Program.Rows.Length - 1;
    }

    /// <summary>A load, which may be shed at the price of shortage.</summary>
    public virtual void PowerDemand(string bus, double active, double reactive = 0)
    {
        var index = Case.Power.IndexOf(bus);
        BusDemand[index] = (BusDemand[index] ?? 0) + active;
        Program.PutConstant(Bus(index).Row, -active);
    }

    public virtual void GasDemand(string node, double demand)
    {
        var index = Case.Gas.IndexOf(node);
        NodeDemand[index] = (NodeDemand[index] ?? 0) + demand;
        Program.PutConstant(Node(index).Row, -demand);
    }

    /// <summary>Adds amounts, in the store's own unit, to the level of a <see cref="Storage"/>. Negative ones leave it.</summary>
    public abstract void Store(string store, params ReadOnlySpan<Term> amounts);

    /// <summary>The most that can enter or leave a store within the period, whatever its rates.</summary>
    public abstract double Throughput(string store);

    /// <summary>Counts a flow, in t/h, among the emissions.</summary>
    public void Emit(Term rate)
    {
        if (rate.Value != 0)
        {
            Program.Put(EmissionRow(), rate.Column, rate.Value);
        }
    }

    /// <summary>Of two flows into and out of the asset's bus only one may run, although it could pay to run both.</summary>
    public abstract void OneOrTheOther(Term into, Term outOf);

    /// <summary>Writes a variable, or a constant, in a plan's table of the asset.</summary>
    public virtual void Report(string column, Term term) { }

    public virtual void Report(string column, double constant) { }

    /// <summary>Writes the MW at one of the asset's ports in a plan's table of them.</summary>
    public virtual void ReportPort(Port port, Term[] flows, double constant = 0) { }

    public void Soft(int row, SoftKind kind, string name, double megawatts, double unit) =>
        Builder.Costed.SoftRows.Add(new(row, kind, name, Index, megawatts * Hours, unit));

    protected virtual double Mean(Series series) => series[First];

    protected virtual void NameColumn(int column, string name) { }

    /// <summary>Prices the period's emissions, and takes them out of the carbon budget. Call it after the assets.</summary>
    protected void CountEmissions()
    {
        if (_emissionRow < 0)
        {
            return;
        }

        var carbon = Case.Carbon;
        var emitted = new Term(
            Builder.Column(0, double.PositiveInfinity, this[carbon.Price] * Hours, Scales.Power, CostKind.Carbon),
            1
        );
        Inject(new Place(_emissionRow), -emitted);
        Quota.Count(this, CarbonSettings.Budget, emitted);
        if (carbon.Cap is not null)
        {
            Store(CarbonSettings.Budget, -emitted * Hours);
        }
    }

    private int EmissionRow()
    {
        if (_emissionRow < 0)
        {
            _emissionRow = Program.AddRow(0, 0);
        }

        return _emissionRow;
    }

    private Term Variable(string name, int column, double energyPrice)
    {
        NotePrice(energyPrice);
        NameColumn(column, name);
        return new(column, 1);
    }
}
