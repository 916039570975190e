using System.Collections.Concurrent;
using IesActors.Input.Binding;
using IesActors.Input.TimeSeries;
using IesActors.Model.Assets;
using IesActors.Model.Dispatching;
using IesActors.Model.Formulating;
using IesActors.Model.Planning;
using IesActors.Model.Stepping;

namespace IesActors.Library.Extending;

/// <summary>Stands in the engine for an asset of a <see cref="CustomAsset"/> type.</summary>
internal sealed class RegisteredAsset : BusAsset
{
    private AssetKeys _keys = null!;
    private CustomAsset _untouched = null!;

    public static ConcurrentDictionary<string, Func<AssetKeys, CustomAsset>> Factories { get; } = [];

    /// <summary>For the types that run in a process that is not their author's: how long each call of a step may take.</summary>
    public static ConcurrentDictionary<string, TimeSpan> Patiences { get; } = [];

    [Key("The gas node it draws from.", Names = "node")]
    public string? Node { get; init; }

    public TimeSpan? Patience => Patiences.TryGetValue(Type, out var patience) ? patience : null;

    public override bool ReadsOtherKeys => true;

    public override string? AtNode => Node;

    public override bool Generates => _untouched.Generates;

    /// <summary>Its type overrides <see cref="CustomAsset.Formulate"/>.</summary>
    public bool HasEquations { get; private set; }

    public override bool IsUnpredictable => !HasEquations && !_untouched.IsStateless;

    public override bool IsSeenByRules => !HasEquations;

    // A prefix keeps a type from taking the name of another table.
    public override string Table => $"custom_{Type}";

    public override Outputs Outputs => Outputs.Of<RegisteredReadings>();

    public override Actor CreateActor(Case system) =>
        new RegisteredActor(
            this,
            Factories[Type](_keys),
            system.Horizon,
            isScheduled: system.IsScheduled && HasEquations
        );

    public override Controller CreateController(ConnectionPoint connection) => new RegisteredController(connection);

    public override Storage? Storage(Case system) =>
        HasEquations && _untouched.Store is { } store
            ? new(Name, StoredGood.Energy, Series.Zero, new Series(store.CapacityMwh), store.InitialMwh)
            {
                Table = "custom_levels",
                Final = store.InitialMwh,
            }
            : null;

    public override void Formulate(PeriodModel model)
    {
        if (HasEquations)
        {
            var own = new AssetModel(model, this);
            _untouched.Formulate(own);
            own.Finish(hasStore: _untouched.Store is not null);
            return;
        }

        // One that has a state is expected to go on as it offers now. A long period takes the offer of its middle.
        var offer =
            !_untouched.IsStateless && model is StepModel window
                ? window.Offers[0].Detail<AssetOffer>()
                : OfferOf(_untouched, model.First + (model.Span / 2));
        var (power, load) = model.InjectRange(Bus, offer.LeastMw, offer.MostMw, offer.PricePerMwh);
        if (Node is not null)
        {
            model.GasDemand(Node, offer.GasDrawM3PerHour);
        }

        model.Report("power_mw", power);
        model.Report("power_mw", -load);
        model.Report("gas_draw_m3_h", offer.GasDrawM3PerHour);
    }

    public override void Follow(AssetSchedule schedule, Span<Dispatch> dispatch) =>
        dispatch[0].Detail<RegisteredDispatch>() = new(
            schedule.Cost,
            Stored: HasEquations && _untouched.Store is not null ? schedule.Stored : 0
        );

    public AssetOffer OfferOf(CustomAsset asset, int period) =>
        asset.Offer(period) is (var least, var most, var price, var gas) offer
        && double.IsFinite(least + most + price + gas)
        && least <= most
        && gas >= 0
        && (gas == 0 || Node is not null)
            ? offer
            : throw new InputException(
                Where(),
                $"{Path}: The offer for period {period + 1} must be finite, with the least power below the most, and draw gas only from a 'node'. Correct its keys or its type."
            );

    protected override void CheckKeys(Binder binder)
    {
        TypeBuilds.Note(Type, binder.Files);
        _keys = new AssetKeys(this, binder);
        _untouched = Factories[Type](_keys);
        _keys.Close();
        HasEquations =
            _untouched.GetType().GetMethod(nameof(CustomAsset.Formulate), [typeof(AssetModel)])!.DeclaringType
            != typeof(CustomAsset);
        if (
            _untouched.Store is { } store
            && !(store.InitialMwh >= 0 && store.InitialMwh <= store.CapacityMwh && double.IsFinite(store.CapacityMwh))
        )
        {
            Reject(
                binder.Problems,
                null,
                "Its store must start between zero and a finite capacity. Correct its keys or its type."
            );
        }

        var known = KeyInfo.Of(GetType()).Select(key => key.Name).Concat(_keys.Names).ToList();
        foreach (var entry in Source.Entries.Where(entry => !known.Contains(entry.Key)))
        {
            binder.Problems.Add(
                entry.Where,
                $"{Path}: Unknown key {Spelling.Quote(entry.Key)}. {Spelling.Suggest(entry.Key, known)}"
            );
        }

        if (binder.Horizon is StageHorizon && IsUnpredictable)
        {
            Reject(
                binder.Problems,
                "type",
                "A plan can use a registered type only if it is stateless, or has its own Formulate. Leave the asset out of the plan."
            );
        }
    }
}
