using IesActors.Model.Assets.Batteries;

namespace IesActors.Studies.Economics;

/// <summary>A battery's fade at the pace of a run. Its capacity falls in a straight line until its item is bought again.</summary>
internal sealed record Wear(InvestmentItem Item, double CyclesPerYear, double Life, double LastCapacity)
{
    /// <summary>By how much a year's margin is lower with the last capacity than with the first.</summary>
    public double MarginLost { get; init; }

    /// <summary>Its item, with the life that the fade leaves it.</summary>
    public InvestmentItem Shortened =>
        new()
        {
            Life = Life,
            Interest = Item.Interest,
            Upkeep = Item.Upkeep,
        };

    /// <summary>A full cycle takes as much energy out of the cells as they hold when new.</summary>
    public static Wear Of(Battery battery, BatteryFade fade, Summary run)
    {
        var taken = run[$"assets.{battery.Name}.discharged_mwh"] / battery.DischargeEfficiency;
        var cycles = battery.MaxEnergy > 0 ? taken / battery.MaxEnergy * Books.HoursPerYear / run["hours"] : 0;
        var rate = fade.Rate(cycles);
        var item = fade.ItemOf(battery.Investment)!;
        var life = Math.Min(item.Life, (1 - fade.EndOfLife) / rate);
        return new(item, cycles, life, LastCapacity: Math.Max(0, 1 - (rate * life)));
    }

    /// <summary>The margin lost in a year, counted from 1. It is taken to fall in a straight line with the capacity.</summary>
    public double LostIn(int year) => MarginLost * (WornYears(year) - WornYears(year - 1));

    // The integral over time of the share of its life that is used up, which returns to zero with each purchase.
    private double WornYears(double time)
    {
        var lives = Math.Floor(time / Life);
        var used = (time / Life) - lives;
        return Life * (lives + (used * used)) / 2;
    }
}
