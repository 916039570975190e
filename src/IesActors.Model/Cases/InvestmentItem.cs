using IesActors.Input.Documents;

namespace IesActors.Model.Cases;

internal sealed class InvestmentItem : Settings
{
    public const double ShortestLife = 0.01;
    public const double LongestLife = 200;

    [Key("The price for each unit of the asset's size: `804 $/kW` of a plant, `36000 $` of a truck.")]
    public Node? Cost { get; init; }

    [Key("A price that does not depend on the size. It is not paid for a size of zero.", Measure.Money)]
    public double FixedCost { get; init; }

    [Key("How long the item lasts.", Measure.Lifetime, Allowed.Positive)]
    public required double Life { get; init; }

    [Key("The yearly interest rate of its annuity.", Measure.Share, Allowed.Fraction)]
    public required double Interest { get; init; }

    [Key("Yearly upkeep, as a share of the price.", Measure.Share, Allowed.Fraction)]
    public double Upkeep { get; init; }

    /// <summary>The share of the price that repays it each year: i·(1 + i)ⁿ / ((1 + i)ⁿ − 1).</summary>
    public double AnnuityFactor => Interest == 0 ? 1 / Life : Interest / (1 - Math.Pow(1 + Interest, -Life));

    private (Measure Measure, double Value) UnitPrice { get; set; }

    public override void Check(Binder binder)
    {
        Require(binder.Problems, "an investment", Has("fixed_cost") ? [] : ["cost"]);
        if (Life is < ShortestLife or > LongestLife)
        {
            Reject(binder.Problems, "life", $"It must be from {ShortestLife} a to {LongestLife} a.");
        }
    }

    public bool IsPricedBy(Measure measure) => Cost is not null && UnitPrice.Measure == measure;

    public double Price(Asset asset, Func<string, double> figures)
    {
        var sizes = asset.Sizes(figures).ToList();
        var fixedCost = sizes[0].Size == 0 ? 0 : FixedCost;
        return fixedCost
            + (Cost is null ? 0 : UnitPrice.Value * sizes.Find(size => size.Price == UnitPrice.Measure).Size);
    }

    /// <summary>The unit of the cost decides which of the asset's sizes it applies to.</summary>
    public void ReadPrice(Binder binder, Measure[] measures)
    {
        if (Cost is not null)
        {
            var measure = measures.FirstOrDefault(candidate => Fits(binder, candidate), measures[0]);
            UnitPrice = (measure, binder.Quantity(Cost, Binder.Join(Path, "cost"), measure) ?? 0);
        }
    }

    private bool Fits(Binder binder, Measure measure)
    {
        try
        {
            return Cost is ScalarNode scalar && double.IsFinite(binder.Units.Quantity(scalar.Text, measure));
        }
        catch (FormatException)
        {
            return false;
        }
    }
}
