namespace IesActors.Model.Carriers;

internal enum TerminalKind
{
    Bus,
    Node,
    Place,
}

/// <summary>A bus, a gas node or a place, by its name.</summary>
internal readonly record struct Terminal(TerminalKind Kind, string Name)
{
    /// <summary>MW as its balance counts them: a gas node's is in m³/h.</summary>
    public double PerMegawatt(Case system) =>
        Kind == TerminalKind.Node ? 1 / system.Gas.Settings.HeatingValue!.Value : 1;

    public Place BalanceIn(PeriodModel model) =>
        Kind switch
        {
            TerminalKind.Bus => model.Bus(Name),
            TerminalKind.Node => model.Node(Name),
            _ => model.Places[Name],
        };
}

/// <summary>One of an asset's flows, which are all in proportion.</summary>
/// <param name="At">Where it enters or leaves.</param>
/// <param name="Factor">The MW into that balance for each MW of the asset's own flow.</param>
/// <param name="IsBlended">It is hydrogen that enters the gas network.</param>
internal sealed record Port(Terminal At, Series Factor, bool IsBlended = false)
{
    /// <summary>The table of all ports' flows.</summary>
    public const string Table = "carrier_flows";

    public static readonly string[] LabelColumns = ["kind", "at", "asset"];
    public static readonly string[] Columns = ["flow_mw"];

    public static Port Into(TerminalKind kind, string name, Series factor) => new(new(kind, name), factor);

    public static Port OutOf(TerminalKind kind, string name, Series factor) =>
        Into(kind, name, Series.From(period => -factor[period], factor));

    public string[] Labels(Asset asset) => [KeyInfo.SnakeCase($"{At.Kind}"), At.Name, asset.Name];
}
