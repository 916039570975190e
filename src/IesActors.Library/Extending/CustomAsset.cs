using IesActors.Library.Extending;
using IesActors.Model.Assets;

namespace IesActors.Library;

/// <summary>
/// What an asset can do in one period, with power into its bus positive. It runs as near to zero as its range allows, and
/// moves from there when the system needs it and its price is in merit.
/// </summary>
/// <param name="LeastMw">The lowest power.</param>
/// <param name="MostMw">The highest power. If this is negative, that much is a load like any other.</param>
/// <param name="PricePerMwh">What it asks for power that it gives, or would pay for power that it need not take.</param>
/// <param name="GasDrawM3PerHour">The gas that it draws from its <c>node</c>.</param>
public readonly record struct AssetOffer(
    double LeastMw,
    double MostMw,
    double PricePerMwh = 0,
    double GasDrawM3PerHour = 0
);

/// <summary>What an asset got in one step, after any shortage.</summary>
/// <param name="Step">Counts from 0.</param>
/// <param name="Hours">The length of the step.</param>
/// <param name="PowerMw">Its mean power into its bus.</param>
/// <param name="GasDrawM3PerHour">The mean gas that it drew.</param>
public readonly record struct AssetOutcome(int Step, double Hours, double PowerMw, double GasDrawM3PerHour)
{
    /// <summary>Under an optimal dispatch, the level of its <see cref="CustomAsset.Store"/> at the end of the step. Otherwise NaN.</summary>
    public double LevelMwh { get; init; } = double.NaN;
}

/// <summary>An asset type of your own. Each run of each asset gets a new instance, which must depend on nothing but its keys and outcomes.</summary>
public abstract class CustomAsset
{
    /// <summary>Set this if its offers do not depend on earlier outcomes. A plan can use it only then, or if it has its own <see cref="Formulate"/>.</summary>
    public virtual bool IsStateless => false;

    /// <summary>Set this if it can energise an island.</summary>
    public virtual bool Generates => false;

    /// <summary>The store that its <see cref="Formulate"/> fills and empties, if any.</summary>
    public virtual AssetStore? Store => null;

    /// <summary>Its totals so far, for the summary. End each key in its unit, and give the same keys every time.</summary>
    public virtual IEnumerable<(string Key, double Value)> Figures => [];

    /// <summary>Lets cases in this process name the type. It has the keys <c>bus</c>, <c>node</c> and <c>investment</c>, and those that <paramref name="create"/> reads.</summary>
    /// <param name="type">A new name, of lower-case letters, digits and underscores.</param>
    /// <param name="create">Makes an instance from an asset's keys.</param>
    public static void Register(string type, Func<AssetKeys, CustomAsset> create)
    {
        ArgumentNullException.ThrowIfNull(create);
        if (
            type is not [>= 'a' and <= 'z', ..]
            || !type.All(c => c is (>= 'a' and <= 'z') or (>= '0' and <= '9') or '_')
            || AssetTypes.IsReserved(type)
            || !RegisteredAsset.Factories.TryAdd(type, create)
        )
        {
            throw new ArgumentException(
                $"Give the type a name of its own, of lower-case letters, digits and underscores, not '{type}'.",
                nameof(type)
            );
        }

        AssetTypes.Add(new AssetTypeAttribute(type, typeof(RegisteredAsset)));
    }

    /// <summary>What it can do in a step of a simulation, or in a block of a plan. Periods count from 0.</summary>
    public abstract AssetOffer Offer(int period);

    /// <summary>Override this to give plans and an optimal dispatch its equations, in place of its offers. It must depend on its keys alone.</summary>
    public virtual void Formulate(AssetModel model) { }

    /// <summary>Moves its state to the end of a step.</summary>
    public virtual void Commit(AssetOutcome outcome) { }
}
