using IesActors.Input.Documents;

namespace IesActors.Model.Carriers;

/// <summary>An asset with one flow, to which the flows at all its ports are in proportion. Only a schedule runs it.</summary>
internal abstract class CarrierAsset : Asset
{
    /// <summary>One for each balance that it touches.</summary>
    public Port[] Ports => field ??= [.. DeclarePorts().GroupBy(port => port.At).Select(Joined)];

    /// <summary>The unit of its own flow, in which its capacity and costs are held.</summary>
    public CarrierUnit Unit { get; private set; } = CarrierUnit.MegawattHour;

    /// <summary>The first of its buses. The flows at the others go round <see cref="Dispatch.Power"/>.</summary>
    public override string? AtBus => EnergisedBuses.FirstOrDefault() ?? First(TerminalKind.Bus);

    public override string? AtNode => First(TerminalKind.Node);

    public override Terminal? MainTerminal => base.MainTerminal ?? Ports.FirstOrDefault()?.At;

    public override bool Generates => EnergisedBuses.Any();

    public override IEnumerable<string> EnergisedBuses =>
        Ports.Where(port => port.At.Kind == TerminalKind.Bus && MayFeed(port)).Select(port => port.At.Name);

    public IEnumerable<string> FedNodes =>
        Ports.Where(port => port.At.Kind == TerminalKind.Node && MayFeed(port)).Select(port => port.At.Name);

    public IEnumerable<string> DrawnNodes =>
        Ports
            .Where(port => port.At.Kind == TerminalKind.Node && (port.Factor.Min < 0 || IsReversible))
            .Select(port => port.At.Name);

    /// <summary>Its flow may be negative.</summary>
    protected virtual bool IsReversible => false;

    /// <summary>The path, within its keys, of the place whose unit they are given in. Null if they are in MW.</summary>
    protected virtual string? PlaceKey => "place";

    public sealed override KeyAttribute Declaration(KeyInfo key, Binder binder) => UnitIn(binder).Declaration(key);

    public override Controller CreateController(ConnectionPoint connection) => new CarrierController(connection);

    public override void CheckLinks(Case system, Problems problems)
    {
        if (AtNode is not null && system.Gas.Settings.HeatingValue is null)
        {
            Reject(problems, null, "A flow at a gas node needs its heating value. Add gas: {heating_value: 39 MJ/m3}.");
        }
    }

    protected abstract IEnumerable<Port> DeclarePorts();

    protected override void CheckKeys(Binder binder) => Unit = UnitIn(binder);

    /// <summary>Adds its flow, in MW, at every port.</summary>
    protected void Inject(PeriodModel model, params Term[] flow)
    {
        foreach (var port in Ports)
        {
            var factor = model[port.Factor];
            var terms = Array.ConvertAll(flow, term => term * factor);
            model.ReportPort(port, terms);
            foreach (var term in terms)
            {
                var injected = term * port.At.PerMegawatt(model.Case);
                model.Inject(port.At.BalanceIn(model), injected);
                if (port.IsBlended)
                {
                    model.Blending?.AddHydrogen(model.Node(port.At.Name), injected);
                }
                else if (port.At.Kind == TerminalKind.Node && factor < 0 && !IsReversible)
                {
                    model.Blending?.AddTaken(model.Node(port.At.Name), -injected);
                }
            }
        }
    }

    /// <summary>A variable in MW between two limits, either of which may follow a variable size.</summary>
    protected static Term Between(PeriodModel model, string name, Size least, Size most, double price) =>
        model.Power(name, most, least, price, CostKind.CarrierOperation);

    protected void RequireHydrogen(Case system, Problems problems, string? place)
    {
        if (place is not null && system.Place(place) is { Unit.IsHydrogen: false } other)
        {
            Reject(problems, "place", $"{other.Name} carries {other.Carrier}. Name a place with 'carrier: hydrogen'.");
        }
    }

    private static Port Joined(IGrouping<Terminal, Port> ports) =>
        ports.Aggregate(
            (sum, port) =>
                sum with
                {
                    Factor = Series.From(i => sum.Factor[i] + port.Factor[i], sum.Factor, port.Factor),
                }
        );

    private bool MayFeed(Port port) => port.Factor.Max > 0 || IsReversible;

    private string? First(TerminalKind kind) => Array.Find(Ports, port => port.At.Kind == kind)?.At.Name;

    private CarrierUnit UnitIn(Binder binder) =>
        CarrierUnit.Of(
            PlaceKey is not null
                && NodePath.Find(Source, PlaceKey) is ScalarNode place
                && binder.Names[CarrierUnit.HydrogenPlaces].Contains(place.Text)
        );
}

/// <param name="Flow">The asset's own flow, in MW.</param>
/// <param name="On">With a commitment, 1 if it is on.</param>
internal readonly record struct CarrierDispatch(double Flow, double On = 0);

/// <summary>The rules run beside a schedule only to find what other assets will do. It stands idle there.</summary>
internal class CarrierController(ConnectionPoint connection) : Controller<NoDetail, CarrierDispatch>(connection)
{
    public override Phases Phases => Phases.None;

    public override void Act(Phases phase) => throw new InvalidOperationException("It acts in no phase.");
}
