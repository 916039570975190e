namespace IesActors.Model.Stepping;

/// <summary>The coordinator's view of one step: every offer, the dispatch so far, and a market for each island.</summary>
internal sealed class MarketClearing
{
    private readonly Dictionary<Participant, Controller> _controllerOf = [];

    public MarketClearing(Case system, Offer[] offers, Dispatch[] dispatch)
    {
        Case = system;
        Offers = offers;
        Dispatch = dispatch;
        Hours = system.Horizon.Hours(0);
        PowerMarkets = [.. system.Power.Network.ReferenceOf.Select(_ => new PowerMarket())];
        GasMarkets = Array.ConvertAll(system.GasTrades, trade => new GasMarket(trade));
        var slot = 0;
        foreach (var participant in system.Participants)
        {
            var connection = new ConnectionPoint(
                this,
                slot,
                system.Power.IndexOf(participant.AtBus),
                system.Gas.IndexOf(participant.AtNode)
            );
            _controllerOf[participant] = participant.CreateController(connection);
            slot += participant.ActorCount;
        }

        Controllers = [.. system.Participants.Select(participant => _controllerOf[participant])];
        Stores =
        [
            .. Controllers
                .Index()
                .Where(entry => entry.Item is IStoreController)
                .Select(entry => (entry.Index, (IStoreController)entry.Item)),
        ];
        Listeners = [.. Controllers.OfType<IPriceListener>()];
        foreach (var controller in Controllers)
        {
            controller.Connect();
        }
    }

    public Case Case { get; }

    public int Step { get; set; }

    public double Hours { get; }

    public Offer[] Offers { get; }

    public Dispatch[] Dispatch { get; }

    /// <summary>By actor, if a program steers the run.</summary>
    [field: Saving.NotSaved]
    public double?[]? SetPoints { get; set; }

    public Controller[] Controllers { get; }

    /// <summary>Each with its place among the assets.</summary>
    public (int Asset, IStoreController Store)[] Stores { get; }

    public IPriceListener[] Listeners { get; }

    public PowerMarket[] PowerMarkets { get; }

    public GasMarket[] GasMarkets { get; }

    public PowerMarket PowerAt(int bus) => PowerMarkets[Case.Power.Network.IslandOf[bus]];

    public GasMarket GasAt(int node) => GasMarkets[Case.Gas.Network.IslandOf[node]];

    public Controller ControllerOf(string asset) => _controllerOf[Case.Asset(asset)];
}
