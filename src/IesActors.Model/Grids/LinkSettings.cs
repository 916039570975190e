namespace IesActors.Model.Grids;

/// <summary>A line, pipe or compressor.</summary>
internal abstract class LinkSettings : Settings, IInvestment
{
    [Key("What it costs to build, as named items that are priced by its `capacity`.")]
    public Named<InvestmentItem> Investment { get; init; } = Named<InvestmentItem>.Empty;

    public abstract IEnumerable<(Measure Price, double Size)> Sizes(Func<string, double> figures);

    /// <summary>Checks what all links share.</summary>
    protected void CheckEnds(Binder binder, string from, string to)
    {
        foreach (var item in Investment)
        {
            item.ReadPrice(binder, [.. Sizes(_ => 0).Select(size => size.Price)]);
            if (item.Cost is not null && !Has("capacity"))
            {
                Reject(binder.Problems, "investment", "It is priced by a 'capacity', so give one.");
            }
        }

        if (from == to)
        {
            Reject(binder.Problems, "to", $"Both ends are {Spelling.Quote(from)}. Connect two different places.");
        }
    }
}
