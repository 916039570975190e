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

    /// <summary>Assets with the rule <c>optimal</c> reckon with it in their own schedules.</summary>
    public virtual bool IsSeenByRules => false;

    /// <summary>It has a rule of its own, which it keeps under an optimal dispatch.</summary>
    public virtual bool KeepsRule(Case system) => false;

    /// <summary>What it can do in later steps cannot be told from its keys, so a schedule holds for one step only.</summary>
    public virtual bool IsUnpredictable => false;

    /// <summary>The level that it carries from period to period, if any.</summary>
    public virtual Storage? Storage(Case system) => null;

    /// <summary>Adds its variables, limits, costs and injections to one period of any study's program.</summary>
    public virtual void Formulate(PeriodModel model) { }

    /// <summary>Completes its actors' dispatch from a schedule. What it injects at its bus and node is already filled in.</summary>
    public virtual void Follow(AssetSchedule schedule, Span<Dispatch> dispatch) { }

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

/// <summary>An asset that can support the voltage.</summary>
internal abstract class GeneratingAsset : BusAsset
{
    [Key(
        "The reactive power that an optimal dispatch with the AC model may have it give or take.",
        Measure.ReactivePower,
        LostInOutage = true
    )]
    public Series MaxReactive { get; init; } = Series.Zero;

    public override bool Generates => true;
}

/// <summary>An asset on the gas network alone.</summary>
internal abstract class NodeAsset : Asset
{
    [Key("The gas node it is connected to.", Names = "node")]
    public required string Node { get; init; }

    public override string AtNode => Node;
}
