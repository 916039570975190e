namespace IesActors.Model.Assets.Batteries;

/// <summary>How a battery loses capacity over the years of its cash flow. The losses by age and by cycles add up.</summary>
internal sealed class BatteryFade : Settings
{
    [Key("The share of its first capacity that it loses by age, as in `1 %/a`.", Measure.PerYear, Allowed.Fraction)]
    public double Calendar { get; init; }

    [Key("The full cycles that would by themselves wear it down to `end_of_life`.", Measure.Number, Allowed.Positive)]
    public double CycleLife { get; init; } = double.PositiveInfinity;

    [Key("The share of its first capacity at which it is bought again.", Measure.Share, Allowed.Fraction)]
    public double EndOfLife { get; init; } = 0.8;

    [Key("The `investment` item that wears out. The default is the only item, or else the only one priced by energy.")]
    public string? Item { get; init; }

    /// <summary>The share of its first capacity that it loses in a year.</summary>
    public double Rate(double cyclesPerYear) => Calendar + ((1 - EndOfLife) * cyclesPerYear / CycleLife);

    public override void Check(Binder binder)
    {
        Require(binder.Problems, "a fade without 'cycle_life'", Has("cycle_life") ? [] : ["calendar"]);
        if (EndOfLife == 1)
        {
            Reject(binder.Problems, "end_of_life", "It must be below 100 %, which is the capacity of a new battery.");
        }
    }

    /// <summary>Null if it cannot be told. The items' prices must have been read.</summary>
    public InvestmentItem? ItemOf(Named<InvestmentItem> items)
    {
        var candidates = items.Where(item =>
            Item is null ? items.Count == 1 || item.IsPricedBy(Measure.PowerPrice) : item.Name == Item
        );
        return candidates.ToList() is [var only] ? only : null;
    }

    public void CheckItem(Named<InvestmentItem> items, Problems problems)
    {
        if (ItemOf(items) is null)
        {
            var names = items.Select(item => item.Name).ToList();
            Reject(
                problems,
                "item",
                Item is null
                    ? $"Say with 'item' which part of the investment wears out: {string.Join(" or ", names)}."
                    : $"The investment has no item {Spelling.Quote(Item)}. {Spelling.Suggest(Item, names)}"
            );
        }
    }
}
