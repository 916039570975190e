using IesActors.Input.Documents;

namespace IesActors.Model.Carriers;

/// <summary>A balance of hydrogen, heat or any other carrier, off the electric and gas networks.</summary>
internal sealed class PlaceSettings : Settings
{
    [Key("What it carries: `hydrogen`, `heat` or any other word. Hydrogen may be given in kg.")]
    public required string Carrier { get; init; }

    [Key(
        "The cost of demand that is not served. Without it, all demand must be met.",
        Measure.PowerPrice,
        Allowed.Positive
    )]
    public Series? ShortageCost { get; init; }

    [Key("The cost of venting a surplus, which may be zero. Without it, nothing is vented.", Measure.PowerPrice)]
    public Series? VentCost { get; init; }

    public CarrierUnit Unit => CarrierUnit.Of(CarrierUnit.NamesHydrogen(Carrier));

    /// <summary>The places of a document that carry hydrogen. Their assets' units depend on it, so it is known before any is read.</summary>
    public static HashSet<string> OfHydrogen(Node? places) =>
        [
            .. ((places as MapNode)?.Entries ?? [])
                .Where(place => CarriesHydrogen(place.Value))
                .Select(place => place.Key),
        ];

    public override KeyAttribute Declaration(KeyInfo key, Binder binder) =>
        CarrierUnit.Of(CarriesHydrogen(Source)).Declaration(key);

    /// <summary>Says what to do about a balance that lacks so many MW or, if that is negative, has them over.</summary>
    public string Imbalance(double lacking)
    {
        var size = $"{Math.Abs(lacking) / Unit.Energy:G6} {Unit.OfFlow}";
        return lacking > 0
            ? $"place {Name} lacks {size} of {Carrier}. Add supply, or price unserved demand with {Path}.shortage_cost."
            : $"place {Name} has {size} of {Carrier} that nothing can take. Add demand or a store, or allow venting with {Path}.vent_cost.";
    }

    private static bool CarriesHydrogen(Node place) =>
        (place as MapNode)?["carrier"] is ScalarNode carrier && CarrierUnit.NamesHydrogen(carrier.Text);
}
