using System.Runtime.InteropServices;
using IesActors.Model.Grids;

namespace IesActors.Model.Dispatching;

/// <summary>One period of a window. In a single step, an asset may also tie itself to the steps before.</summary>
internal sealed class StepModel : PeriodModel
{
    private readonly WindowBuilder _window;
    private readonly bool _isStep;
    private List<OpposedFlows>? _opposed;
    private int _asset = -1;

    public StepModel(WindowBuilder window, WindowPeriod period)
        : base(
            window,
            period.Case,
            window.Periods.Count,
            period.First,
            period.Span,
            period.Span * window.Case.StepHours
        )
    {
        _window = window;
        _isStep = period.IsStep;
        Assets = new AssetTerms[Case.Assets.Count];
        Pipes = new GasTerms(this);
        Reserves = new ReserveTerms(this);
    }

    public override StepModel? Step => _isStep ? this : null;

    public WindowBuilder Window => _window;

    /// <summary>In the order of the case's assets.</summary>
    public AssetTerms[] Assets { get; }

    public PowerTerms Lines { get; private set; } = null!;

    public GasTerms Pipes { get; }

    public ReserveTerms Reserves { get; }

    /// <summary>The place of the asset that is being formulated.</summary>
    public int AssetIndex => _asset;

    /// <summary>What the asset's actors offered for the window's first step.</summary>
    public ReadOnlySpan<Offer> Offers =>
        _window.Context.Offers.AsSpan(Case.Roster.FirstSlots[_asset], Owner.ActorCount);

    /// <summary>The asset is held to what its own rule does, which already keeps its ramps and starts.</summary>
    public bool FollowsRule => _window.Context.Rules[_asset] is not null;

    public bool UsesAc =>
        _isStep
        && Case.Power.Settings.Model == FlowModel.Ac
        && (Case.Power.Capacity.Length > 0 || Case.Power.Network.DrawsWhenIdle)
        && !_window.Context.IsAdvice
        && !_window.Context.IsLinear;

    /// <summary>The means of an outlook's period say little about outages, so only steps allow for them.</summary>
    public bool IsSecure => _isStep && Case.Dispatch.IsSecure && !_window.Context.IsLinear;

    public override void Build()
    {
        foreach (var store in _window.Stores.Values)
        {
            store.Open(this, Case.Store(store.Storage.Name));
        }

        foreach (var store in _window.Stores.Values)
        {
            store.AddRiver(this, Case.Store(store.Storage.Name));
        }

        for (_asset = 0; _asset < Assets.Length; _asset++)
        {
            if (!_window.Context.IsIdle[_asset])
            {
                AddAsset(Case.Assets[_asset]);
            }
        }

        _asset = -1;
        CountEmissions();
        if (!_window.Context.IsAdvice)
        {
            Lines = new PowerTerms(this, _opposed ?? []);
            Pipes.Add();
            Places.AddShortagesAndVents();
            Blending?.AddLimits();
        }
    }

    public override void Inject(Place place, double flow)
    {
        base.Inject(place, flow);
        Assets[_asset].FixedPower += Owner.AtBus is { } bus && place == Bus(bus) ? flow : 0;
        Assets[_asset].FixedGas += Owner.AtNode is { } node && place == Node(node) ? flow : 0;
    }

    public void InjectReactive(double reactive) => Assets[_asset].FixedReactive += reactive;

    public override void PowerDemand(string bus, double active, double reactive = 0)
    {
        base.PowerDemand(bus, active, reactive);
        Assets[_asset].PowerDemand += active;
        Assets[_asset].ReactiveDemand += reactive;
    }

    public override void GasDemand(string node, double demand)
    {
        base.GasDemand(node, demand);
        Assets[_asset].GasDemand += demand;
    }

    public override void Store(string store, params ReadOnlySpan<Term> amounts) =>
        _window.Stores.GetValueOrDefault(store)?.Add(amounts);

    public override double Throughput(string store)
    {
        var storage = Case.Store(store);
        var retention = Retention.Of(storage.StandingLoss, Hours, Span);

        // A rule may have let the loss take it below its lowest level.
        return storage.StandingLoss == 0 ? storage.Range : storage.Max.Max / retention.OfFlows;
    }

    public override void OneOrTheOther(Term into, Term outOf)
    {
        _opposed ??= [];
        _opposed.Add(new(Owner, into, outOf));
    }

    /// <summary>Two bounded flows that must not run in the same step. That is enforced only where it can pay, and a solution does it.</summary>
    public void NeverBoth(Term one, Term other, bool canPay)
    {
        if (canPay)
        {
            _window.Exclusive.Add((one.Column, other.Column));
        }
    }

    /// <summary>Commits a flow: it is zero, or from <paramref name="least"/> to <paramref name="most"/>. Returns whether it is on.</summary>
    public Term Switch(string name, Term flow, double least, double most)
    {
        var on = new Term(Builder.Column(0, 1, 0, 1), 1);
        NameColumn(on.Column, name);
        Limit(double.NegativeInfinity, 0, flow, -on * most);
        Limit(0, double.PositiveInfinity, flow, -on * least);
        _window.Switches.Add(new(on.Column, flow.Column));
        return on;
    }

    /// <summary>The asset's commitment, which all steps of the window share.</summary>
    public UnitTerms Unit(CommitmentSettings commitment)
    {
        if (Index == 0)
        {
            _window.Units[_asset] = new UnitTerms(commitment, Offers[0].Status);
        }

        return _window.Units[_asset];
    }

    /// <summary>Lets the asset hold reserve within the range of its power, which it must have injected. Ramps are in MW/h.</summary>
    public HeldReserve HoldReserve(
        Size least,
        Size most,
        double rampUp = double.PositiveInfinity,
        double rampDown = double.PositiveInfinity
    )
    {
        var reserve = Reserves.Offer(rampUp, rampDown, most.Limit - least.Limit);
        var fixedPart = Assets[_asset].FixedPower;
        KeepRoom(
            reserve,
            least with
            {
                Limit = least.Limit - fixedPart,
            },
            most with
            {
                Limit = most.Limit - fixedPart,
            },
            () => PowerSoFar(1)
        );
        return reserve;
    }

    /// <summary>One of the asset's variables some steps ago. Before the window it has the value given.</summary>
    public Term Earlier(string name, int ago, double beforeWindow) =>
        ago <= Index
            ? _window.Periods[Index - ago].Variable(_asset, name)
            : new(Builder.Column(beforeWindow, beforeWindow, 0, 1), 1);

    /// <summary>A delay in whole steps. A schedule allows for all of it; advice leaves the odd part to the asset.</summary>
    public int StepsIn(double hours) =>
        (int)(_window.Context.IsAdvice ? (hours / Hours) + 1e-9 : Math.Ceiling((hours / Hours) - 1e-9));

    /// <summary>Limits the change of what the asset gives its bus or, with a direction of -1, of what it takes. Reserve uses up its ramps too.</summary>
    public void Ramp(Ramps ramps, int direction = 1)
    {
        var reserve = HoldReserve(this[ramps.Least], Sized("capacity", this[ramps.Most]), ramps.Up, ramps.Down);
        if (!ramps.Bind || FollowsRule)
        {
            return;
        }

        var change = PowerSoFar(direction);
        double lowest;
        double highest;
        if (Index == 0)
        {
            var (low, high) = ramps.Reach(direction * Offers[0].LastPower, First, Hours);
            var fixedPart = direction * Assets[_asset].FixedPower;
            lowest = low - fixedPart;
            highest = high - fixedPart;
        }
        else
        {
            (lowest, highest) = ramps.Change(First, Hours);
            var before = _window.Periods[Index - 1];
            change.AddRange(before.PowerOf(_asset, -direction, before.Assets[_asset].Entries));
        }

        Soft(Limit(lowest, highest, [.. change]), SoftKind.Asset, Owner.Name, 1, Scales.Power);
        KeepRoom(reserve, lowest, highest, () => change);
    }

    /// <summary>While a flow runs, its node must keep a pressure.</summary>
    public void NeedsPressure(string node, double pressure, Term flow) =>
        Pipes.Require(Case.Gas.IndexOf(node), pressure, flow);

    /// <summary>A column, shut until a revision opens it, by which gas that nothing can take leaves a node.</summary>
    public int Vent(string node) => Pipes.Vent(Case.Gas.IndexOf(node));

    /// <summary>The asset's own revision, which all steps of the window share.</summary>
    public T Revision<T>(Func<T> create)
        where T : IRevision => _window.RevisionOf(Owner, create);

    /// <summary>A variable that an asset has named.</summary>
    public Term Variable(int asset, string name)
    {
        var (first, count) = Assets[asset].Columns.GetOffsetAndLength(int.MaxValue);
        var column = _window.Names.IndexOf(name, first, Math.Min(count, _window.Names.Count - first));
        return column >= 0
            ? new(column, 1)
            : throw new ArgumentException($"{Case.Assets[asset].Name} has no variable '{name}'.", nameof(name));
    }

    /// <summary>Notes a limit of a network on a column, weighed as so many MW for each unit.</summary>
    public void NetworkLimit(int column, string name, double megawatts, double lowest = double.NegativeInfinity) =>
        _window.Limits.Add(new(column, name, Index, megawatts * Hours, lowest));

    /// <summary>What some entries of the program put into a balance.</summary>
    public List<Term> TermsAt(Place place, double factor, Range entries)
    {
        var terms = new List<Term>();
        foreach (var entry in Program.Entries[entries])
        {
            if (entry.Row == place.Row)
            {
                terms.Add(new(entry.Column, factor * entry.Value));
            }
        }

        return terms;
    }

    protected override double Mean(Series series) => _window.Context.Mean(series, First, Span);

    protected override void NameColumn(int column, string name)
    {
        if (_asset >= 0)
        {
            CollectionsMarshal.SetCount(_window.Names, column + 1);
            _window.Names[column] = name;
        }
    }

    private void AddAsset(Asset asset)
    {
        Owner = asset;
        ref var terms = ref Assets[_asset];
        var firstColumn = Program.Columns.Length;
        var firstEntry = Program.Entries.Length;
        terms.Entries = firstEntry..firstEntry;
        var rule = _window.Context.Rules[_asset];
        var place =
            asset.AtBus is not null ? Bus(asset.AtBus)
            : asset.AtNode is not null ? Node(asset.AtNode)
            : default;
        if (rule is not null && !_isStep && _window.Stores.ContainsKey(asset.Name))
        {
            // A store's mean rate over a long period does not tell its losses, so its level is not followed there.
            Inject(place, this[rule.Injection]);
            return;
        }

        asset.Formulate(this);
        terms.Columns = firstColumn..Program.Columns.Length;
        terms.Entries = firstEntry..Program.Entries.Length;
        if (rule is not null)
        {
            var target = this[rule.Injection] - (asset.AtBus is null ? terms.FixedGas : terms.FixedPower);
            terms.RuleRow = Limit(target, target, [.. TermsAt(place, 1, terms.Entries)]);
            Soft(
                terms.RuleRow.Value,
                SoftKind.Asset,
                asset.Name,
                asset.AtBus is null ? PlanScales.GasEnergy : 1,
                asset.AtBus is null ? Scales.Gas : Scales.Power
            );
        }

        if (UsesAc && asset is GeneratingAsset { MaxReactive.Max: > 0 } generator)
        {
            var most = this[generator.MaxReactive];
            terms.Reactive = new(Builder.Column(-most, most, 0, Scales.Power), 1);
        }
    }

    // The terms would stay within their limits if all reserve in one direction were called.
    private void KeepRoom(HeldReserve reserve, Size least, Size most, Func<List<Term>> terms)
    {
        if (reserve.Up.Length > 0 && double.IsFinite(most.Limit))
        {
            Limit(double.NegativeInfinity, most, [.. terms(), .. reserve.Up]);
        }

        if (reserve.Down.Length > 0 && double.IsFinite(least.Limit))
        {
            Limit(double.NegativeInfinity, -least, [.. terms().Select(term => -term), .. reserve.Down]);
        }
    }

    private List<Term> PowerSoFar(double factor) =>
        PowerOf(_asset, factor, Assets[_asset].Entries.Start..Program.Entries.Length);

    private List<Term> PowerOf(int asset, double factor, Range entries) =>
        TermsAt(Bus(Case.Assets[asset].AtBus!), factor, entries);
}
