namespace IesActors.Model.Cases;

internal abstract class Asset : Participant
{
    [Key("The kind of asset.")]
    public required string Type { get; init; }

    [Key("What the asset costs to build, as named items.")]
    public Named<InvestmentItem> Investment { get; init; } = Named<InvestmentItem>.Empty;

    public override string Table => Type;

    /// <summary>It can energise an island.</summary>
    public virtual bool Generates => false;

    /// <summary>Set if it follows an optimal schedule.</summary>
    public virtual ScheduledStrategy? Schedule => null;

    /// <summary>The asset without which it cannot work: the tank or fleet it fills, or the reservoir it draws from.</summary>
    public virtual string? DependsOn => null;

    /// <summary>The ways an investment can be priced, each with the asset's size in that unit. A size may depend on the run's figures.</summary>
    public virtual IEnumerable<(Measure Price, double Size)> Sizes(Func<string, double> figures) =>
        [(Measure.Money, 1)];

    /// <summary>Adds its part to the program of an optimal dispatch, from the state in its offer. Returns a reader if it follows the schedule.</summary>
    public virtual ScheduleReader? AddToWindow(DispatchWindow window, Offer offer) => null;

    /// <summary>Adds what belongs to a stage of a plan as a whole, such as a store.</summary>
    public virtual void PlanStage(StageBuilder stage) { }

    /// <summary>Adds its columns and rows to one load block of a plan.</summary>
    public virtual void PlanBlock(BlockBuilder block) { }

    public sealed override void Check(Binder binder)
    {
        var before = binder.Problems.Count;
        CheckKeys(binder);
        foreach (var item in binder.Problems.Count == before ? Investment : Named<InvestmentItem>.Empty)
        {
            item.ReadPrice(binder, [.. Sizes(_ => 0).Select(size => size.Price)]);
        }
    }

    protected virtual void CheckKeys(Binder binder) { }
}

/// <summary>An asset on the electric network.</summary>
internal abstract class BusAsset : Asset
{
    [Key("The bus it is connected to.", Names = "bus")]
    public required string Bus { get; init; }

    public override string AtBus => Bus;
}

/// <summary>An asset on the gas network alone.</summary>
internal abstract class NodeAsset : Asset
{
    [Key("The gas node it is connected to.", Names = "node")]
    public required string Node { get; init; }

    public override string AtNode => Node;
}
