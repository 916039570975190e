using IesActors.Input.Files;
using IesActors.Model.Assets.Converters;
using IesActors.Model.Assets.Quotas;
using IesActors.Model.Grids;

namespace IesActors.Model.Cases;

/// <summary>A checked case in base units, with its series read for one horizon. It never changes.</summary>
internal sealed class Case
{
    private readonly Dictionary<string, int> _byName;

    public Case(string name, Horizon horizon, PowerSystem power, GasSystem gas, IReadOnlyList<Asset> assets)
    {
        (Name, Horizon, Power, Gas, Assets) = (name, horizon, power, gas, assets);
        Participants = [.. assets, .. gas.Nodes];
        BlendsHydrogen = gas.Nodes.Any(node => node.MaxHydrogen is not null);
        _byName = assets.Index().ToDictionary(asset => asset.Item.Name, asset => asset.Index);
    }

    public string Name { get; }

    public Horizon Horizon { get; }

    public PowerSystem Power { get; }

    public GasSystem Gas { get; }

    /// <summary>In the order of their names.</summary>
    public IReadOnlyList<Asset> Assets { get; }

    public IReadOnlyList<Participant> Participants { get; }

    public CaseSections Sections { get; init; } = null!;

    /// <summary>The case's plan section. It is set whenever the case is read for a plan.</summary>
    public PlanSettings Plan { get; init; } = null!;

    public EconomicsSettings Economics { get; init; } = new();

    public DispatchSettings Dispatch { get; init; } = new();

    public CarbonSettings Carbon { get; init; } = new();

    public Named<ReserveSettings> Reserves { get; init; } = Named<ReserveSettings>.Empty;

    /// <summary>The balances of other carriers.</summary>
    public Named<PlaceSettings> Places { get; init; } = Named<PlaceSettings>.Empty;

    public bool BlendsHydrogen { get; }

    /// <summary>By asset: the places of the reserves that it may hold.</summary>
    public int[][] ReservesOf =>
        field ??= [
            .. Assets.Select(asset =>
                Enumerable.Range(0, Reserves.Count).Where(reserve => Reserves[reserve].Admits(asset, this)).ToArray()
            ),
        ];

    /// <summary>By the name of what they count.</summary>
    public ILookup<string, Quota> Quotas =>
        field ??= Assets
            .OfType<Quota>()
            .SelectMany(quota => quota.Counted, (quota, name) => (Name: name, Quota: quota))
            .ToLookup(entry => entry.Name, entry => entry.Quota);

    /// <summary>Null where the future is known.</summary>
    public Foresight? Foresight { get; init; }

    /// <summary>It is simulated with an optimal dispatch.</summary>
    public bool IsScheduled => IsStepped && Dispatch.Method == DispatchMethod.Optimal;

    /// <summary>Nothing says whether the power of a general converter, or of a PyPSA generator, is renewable.</summary>
    public bool HasRenewableShare =>
        Sections?.Pypsa is null && !Assets.Any(asset => asset is Converter { Generates: true });

    /// <summary>The lines, links and pipes that the case itself lists.</summary>
    public IEnumerable<LinkSettings> Links => [.. Power.Settings.Lines, .. Power.Settings.Links, .. Gas.Links];

    /// <summary>The relaxation of a commitment lies some tenths of a percent below its optimum, and proving more takes long.</summary>
    public double DispatchGap => Dispatch.Gap ?? (Assets.Any(asset => asset.Has("commitment")) ? 0.005 : 0.001);

    /// <summary>Those of the assets, in their order, and then the carbon budget.</summary>
    public Storage[] Stores =>
        field ??= [.. Assets.Select(asset => asset.Storage(this)).Append(Carbon.Storage).OfType<Storage>()];

    /// <summary>The policy of an earlier plan, if the run is to follow one.</summary>
    public CaseFile? PolicyFile { get; init; }

    /// <summary>What was left out or simplified of the network files it names, and doubts about its series.</summary>
    public List<string> Warnings { get; init; } = [];

    public PlanScales PlanScales => field ??= new PlanScales(this);

    /// <summary>Of each connected gas network.</summary>
    public GasTrade[] GasTrades => field ??= GasTrade.Of(this);

    /// <summary>Reads the case as it is built, where that is not this one.</summary>
    public Lazy<Case>? Original { get; init; }

    /// <summary>The case whose sizes are paid for: with nothing drawn, and with its series by step, not by load block.</summary>
    public Case AsBuilt => Original?.Value.AsBuilt ?? this;

    public Roster Roster => field ??= new Roster(Participants);

    /// <summary>The case was read to be simulated, so the checks of step rules apply.</summary>
    public bool IsStepped => Horizon is StepHorizon;

    public double StepHours => Horizon.Hours(0);

    private Dictionary<string, Storage> StoresByName => field ??= Stores.ToDictionary(store => store.Name);

    private Dictionary<string, int> PlacesByName =>
        field ??= Places.Index().ToDictionary(place => place.Item.Name, place => place.Index);

    public PlaceSettings Place(string name) => Places[IndexOfPlace(name)];

    public int IndexOfPlace(string name) => PlacesByName[name];

    public Asset Asset(string name) => Assets[_byName[name]];

    public int IndexOf(string asset) => _byName[asset];

    /// <summary>The same assets on the networks that are left in a period, without the lines and pipes that have no capacity then.</summary>
    public Case WithOutagesAt(int period) => WithNetworks(Power.At(period, Assets), Gas.At(period));

    public Case WithNetworks(PowerSystem power, GasSystem gas) => Copy(power, gas, Assets, foresight: null);

    /// <summary>The same case with one asset changed, in what happens and in what is expected.</summary>
    public Case WithAsset(string name, Func<Asset, Asset> change) =>
        Copy(
            Power,
            Gas,
            [.. Assets.Select(asset => asset.Name == name ? change(asset) : asset)],
            Foresight?.Of(expected => expected.WithAsset(name, change))
        );

    public Storage Store(string name) => StoresByName[name];

    public GasTrade GasTradeAt(string node) => GasTrades[Gas.Network.IslandOf[Gas.IndexOf(node)]];

    public bool SameIsland(string bus, string other) =>
        Power.Network.IslandOf[Power.IndexOf(bus)] == Power.Network.IslandOf[Power.IndexOf(other)];

    private Case Copy(PowerSystem power, GasSystem gas, IReadOnlyList<Asset> assets, Foresight? foresight) =>
        new(Name, Horizon, power, gas, assets)
        {
            Sections = Sections,
            Plan = Plan,
            Economics = Economics,
            Dispatch = Dispatch,
            Carbon = Carbon,
            Reserves = Reserves,
            Places = Places,
            Foresight = foresight,
            PolicyFile = PolicyFile,
            Warnings = Warnings,
        };
}
