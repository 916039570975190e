using MathNet.Numerics.RootFinding;

namespace IesActors.Studies.Economics;

/// <summary>An investment's money, year by year. Year 0 is the building; every later amount falls at its year's end.</summary>
internal sealed class CashFlow
{
    /// <summary>An item is bought again when it wears out, and what is left of its life at the end is credited in proportion.</summary>
    public CashFlow(
        IReadOnlyList<(InvestmentItem Item, double Price)> items,
        double margin,
        int years,
        double rate,
        IReadOnlyList<Wear>? wear = null
    )
    {
        double Lost(int year) => wear?.Sum(battery => battery.LostIn(year)) ?? 0;

        Margins = [0, .. Enumerable.Range(1, years).Select(year => margin - Lost(year))];
        MeanMargin = margin - Enumerable.Range(1, years).Average(Lost);
        Rate = rate;
        Upkeep = items.Sum(entry => entry.Price * entry.Item.Upkeep);
        Purchases = new double[years + 1];
        foreach (var (item, price) in items)
        {
            var bought = 0;
            for (; bought * item.Life < years - 1e-9; bought++)
            {
                Purchases[(int)Math.Ceiling((bought * item.Life) - 1e-9)] += price;
            }

            Salvage += price * Math.Max(0, bought - (years / item.Life));
        }

        Net =
        [
            .. Purchases.Select(
                (purchases, year) =>
                    (year == 0 ? 0 : Margins[year] - Upkeep) - purchases + (year == years ? Salvage : 0)
            ),
        ];
    }

    /// <summary>What running the investment gains in each year, before upkeep and after fade.</summary>
    public double[] Margins { get; }

    public double MeanMargin { get; }

    public double Upkeep { get; }

    public double Rate { get; }

    public double Salvage { get; }

    public double[] Purchases { get; }

    public double[] Net { get; }

    public double NetPresentValue => PresentValue(Rate);

    /// <summary>The present value of 1 in each year of the life.</summary>
    public double YearsWorth => Enumerable.Range(1, Net.Length - 1).Sum(year => Math.Pow(1 + Rate, -year));

    /// <summary>The highest rate at which the present value is zero; NaN if there is none. Replacements can give several.</summary>
    public double InternalRate()
    {
        for (var high = 1e4; high > 0.05 && Net[0] < 0; high /= 1.05)
        {
            if (PresentValue((high / 1.05) - 1) >= 0)
            {
                return Brent.TryFindRoot(
                    rate => PresentValue(rate) / Net[0],
                    (high / 1.05) - 1,
                    high - 1,
                    1e-12,
                    200,
                    out var root
                )
                    ? root
                    : double.NaN;
            }
        }

        return double.NaN;
    }

    /// <summary>Years until the running sum turns positive for good; NaN if it does not within the life, or nothing is built.</summary>
    public double Payback(double rate)
    {
        var sum = 0.0;
        var payback = double.NaN;
        for (var year = 0; year < Net.Length; year++)
        {
            var amount = Net[year] * Math.Pow(1 + rate, -year);
            payback =
                sum + amount < 0 ? double.NaN
                : sum < 0 ? year - 1 - (sum / amount)
                : payback;
            sum += amount;
        }

        return payback;
    }

    private double PresentValue(double rate) => Net.Select((amount, year) => amount * Math.Pow(1 + rate, -year)).Sum();
}
