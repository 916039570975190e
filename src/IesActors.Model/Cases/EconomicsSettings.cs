namespace IesActors.Model.Cases;

internal sealed class EconomicsSettings : Settings
{
    [Key(
        "The project's life, rounded up to whole years. The default is that of its longest-lived item.",
        Measure.Lifetime,
        Allowed.Positive
    )]
    public double? Life { get; init; }

    [Key(
        "The yearly rate of net present values. The default is the items' `interest`, weighted by their prices.",
        Measure.Share,
        Allowed.Fraction
    )]
    public double? DiscountRate { get; init; }

    public override void Check(Binder binder)
    {
        if (Life > InvestmentItem.LongestLife)
        {
            Reject(binder.Problems, "life", $"It can be at most {InvestmentItem.LongestLife} a.");
        }
    }
}
