namespace IesActors.Model.Cases;

internal abstract class Asset : Participant, IInvestment
{
    [Key("The kind of asset.")]
    public required string Type { get; init; }

    [Key(
        "A label, such as its fuel, by which a reserve can name several assets. The summary adds up each group's output."
    )]
    public string? Group { get; init; }

    [Key("What the asset costs to build, as named items.")]
    public Named<InvestmentItem> Investment { get; init; } = Named<InvestmentItem>.Empty;

    public override string Table => Type;

    /// <summary>What a chart calls all assets of its type together.</summary>
    public virtual string Label => Type.Replace('_', ' ');

    /// <summary>It can energise an island.</summary>
    public virtual bool Generates => false;

    public virtual IEnumerable<string> EnergisedBuses => Generates ? [AtBus!] : [];

    /// <summary>Where a program's set point for it applies, if anywhere.</summary>
    public virtual Terminal? MainTerminal =>
        AtBus is { } bus ? new(TerminalKind.Bus, bus)
        : AtNode is { } node ? new(TerminalKind.Node, node)
        : null;

    /// <summary>What it generates counts towards the renewable share.</summary>
    public virtual bool IsRenewable => false;

    public virtual ReserveAbility Reserve => ReserveAbility.None;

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

    /// <summary>An optimal dispatch decides what it does.</summary>
    public bool IsScheduled(Case system) => system.IsScheduled && !KeepsRule(system);

    /// <summary>What it can do in later steps cannot be told from its keys, so a schedule holds for one step only.</summary>
    public virtual bool IsUnpredictable => false;

    /// <summary>The level that it carries from period to period, if any.</summary>
    public virtual Storage? Storage(Case system) => null;

    /// <summary>Adds its variables, limits, costs and injections to one period of any study's program.</summary>
    public virtual void Formulate(PeriodModel model) { }

    /// <summary>Completes its actors' dispatch from a schedule. What it injects at its bus and node is already filled in.</summary>
    public virtual void Follow(AssetSchedule schedule, Span<Dispatch> dispatch) { }

    /// <summary>The columns of its type that the report's dispatch and level charts draw.</summary>
    public virtual IEnumerable<ChartedColumn> Charted(Case system)
    {
        foreach (var column in Outputs.Columns)
        {
            if (column.Layer != DispatchLayer.None)
            {
                yield return new(Table, column.Name, column.Label ?? Label, column.Layer);
            }

            if (column.LevelChart is { } title && system.IsStepped)
            {
                yield return new(Table, column.Name, title);
            }
        }

        // A plan keeps levels for each stage, in a table of their own.
        if (!system.IsStepped && Storage(system) is { } store)
        {
            var title = Array.Find(Outputs.Columns, column => column.LevelChart is not null)?.LevelChart;
            yield return new(store.Table, store.Good.Level, title ?? $"Levels of {Label}");
        }
    }

    public sealed override void Check(Binder binder)
    {
        var before = binder.Problems.Count;
        CheckKeys(binder);
        if (Group?.Contains('.') == true)
        {
            Reject(binder.Problems, "group", "It must hold no dot, which separates the parts of a path.");
        }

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
