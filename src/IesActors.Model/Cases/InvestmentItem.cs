using IesActors.Input.Documents;

namespace IesActors.Model.Cases;

/// <summary>What can be built at a price: an asset, a line, a link or a pipe.</summary>
internal interface IInvestment
{
    string Path { get; }

    Named<InvestmentItem> Investment { get; }

    /// <summary>The ways an investment can be priced, each with the size in that unit.</summary>
    IEnumerable<(Measure Price, double Size)> Sizes(Func<string, double> figures);
}

internal sealed class InvestmentItem : Settings
{
    public const double ShortestLife = 0.01;
    public const double LongestLife = 200;

    [Key("The price for each unit of the asset's size: `804 $/kW` of a plant, `36000 $` of a truck.")]
    public Node? Cost { get; init; }

    [Key("A price that does not depend on the size. It is not paid for a size of zero.", Measure.Money)]
    public double FixedCost { get; init; }

    [Key("The part of the size that stands already, and is not paid for: `200 MW`, or a number of units.")]
    public Node? Existing { get; init; }

    [Key("How long the item lasts.", Measure.Lifetime, Allowed.Positive)]
    public required double Life { get; init; }

    [Key("The yearly interest rate of its annuity.", Measure.Share, Allowed.Fraction)]
    public required double Interest { get; init; }

    [Key("Yearly upkeep, as a share of the price.", Measure.Share, Allowed.Fraction)]
    public double Upkeep { get; init; }

    /// <summary>The share of the price that repays it each year: i·(1 + i)ⁿ / ((1 + i)ⁿ − 1).</summary>
    public double AnnuityFactor => Interest == 0 ? 1 / Life : Interest / (1 - Math.Pow(1 + Interest, -Life));

    /// <summary>The share of the price that is paid each year, for its annuity and upkeep.</summary>
    public double YearlyShare => AnnuityFactor + Upkeep;

    /// <summary>For each unit of the size that it is priced by.</summary>
    public double PricePerUnit { get; private set; }

    /// <summary>In the unit of that size.</summary>
    public double ExistingSize { get; private set; }

    private Measure? PricedBy { get; set; }

    public override void Check(Binder binder)
    {
        Require(binder.Problems, "an investment", Has("fixed_cost") ? [] : ["cost"]);
        if (Life is < ShortestLife or > LongestLife)
        {
            Reject(binder.Problems, "life", $"It must be from {ShortestLife} a to {LongestLife} a.");
        }
    }

    public bool IsPricedBy(Measure measure) => PricedBy == measure;

    /// <summary>The size that it is priced by or, with a fixed cost alone, its owner's main size.</summary>
    public double SizeOf(IInvestment owner, Func<string, double> figures) =>
        owner.Sizes(figures).First(size => PricedBy is null || size.Price == PricedBy).Size;

    /// <summary>Whether the fixed cost is due.</summary>
    public bool IsBuilt(IInvestment owner, Func<string, double> figures) =>
        Existing is null ? owner.Sizes(figures).First().Size != 0 : SizeOf(owner, figures) > ExistingSize;

    public double Price(IInvestment owner, Func<string, double> figures) =>
        (IsBuilt(owner, figures) ? FixedCost : 0)
        + (Cost is null ? 0 : PricePerUnit * Math.Max(0, SizeOf(owner, figures) - ExistingSize));

    /// <summary>The unit of the cost decides which of the owner's sizes it applies to.</summary>
    public void ReadPrice(Binder binder, Measure[] measures)
    {
        var measure = Cost is null
            ? measures[0]
            : measures.FirstOrDefault(candidate => Fits(binder, candidate), measures[0]);
        if (Cost is not null)
        {
            PricedBy = measure;
            PricePerUnit = binder.Quantity(Cost, Binder.Join(Path, "cost"), measure) ?? 0;
        }

        if (Existing is not null)
        {
            ExistingSize = binder.Quantity(Existing, Binder.Join(Path, "existing"), SizeMeasure(measure)) ?? 0;
        }
    }

    private static Measure SizeMeasure(Measure price) =>
        price switch
        {
            Measure.CapacityPrice => Measure.Power,
            Measure.PowerPrice => Measure.Energy,
            Measure.GasPrice => Measure.GasVolume,
            Measure.GasRatePrice => Measure.GasRate,
            Measure.HydrogenPrice => Measure.HydrogenMass,
            Measure.HydrogenRatePrice => Measure.HydrogenRate,
            _ => Measure.Number,
        };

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
