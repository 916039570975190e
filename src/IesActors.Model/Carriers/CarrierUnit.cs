namespace IesActors.Model.Carriers;

/// <summary>The unit in which the keys of a carrier are held: kg for hydrogen, and MWh for all else. Balances are always in MW.</summary>
/// <param name="Energy">The MWh in one unit.</param>
/// <param name="OfFlow">One unit for each hour, as messages write it.</param>
/// <param name="Good">What a store of it holds.</param>
internal sealed record CarrierUnit(double Energy, string OfFlow, StoredGood Good)
{
    /// <summary>The kind under which <see cref="Binder.Names"/> lists the places that carry hydrogen.</summary>
    public const string HydrogenPlaces = "place of hydrogen";

    public static readonly CarrierUnit MegawattHour = new(1, "MW", StoredGood.Energy);
    public static readonly CarrierUnit Kilogram = new(Hydrogen.HeatingValue, "kg/h", StoredGood.Mass);

    public bool IsHydrogen => ReferenceEquals(this, Kilogram);

    public static CarrierUnit Of(bool isHydrogen) => isHydrogen ? Kilogram : MegawattHour;

    public static bool NamesHydrogen(string carrier) => carrier.Trim().ToUpperInvariant() is "HYDROGEN" or "H2";

    /// <summary>The measure that stands for one of energy.</summary>
    public Measure For(Measure measure) =>
        !IsHydrogen
            ? measure
            : measure switch
            {
                Measure.Power => Measure.HydrogenRate,
                Measure.Energy => Measure.HydrogenMass,
                Measure.PowerPrice => Measure.HydrogenPrice,
                Measure.CapacityPrice => Measure.HydrogenRatePrice,
                Measure.EmissionFactor => Measure.HydrogenEmissionFactor,
                _ => measure,
            };

    public KeyAttribute Declaration(KeyInfo key)
    {
        var declared = key.Declaration;
        var measure = For(declared.Measure);
        return measure == declared.Measure ? declared : new(declared.Meaning, measure, declared.Allowed);
    }

    /// <summary>The kg in one MWh, and NaN unless it is hydrogen, so that a column of kg stays empty.</summary>
    public double KilogramsPerMwh => IsHydrogen ? 1 / Energy : double.NaN;

    /// <summary>A total under the key <c>stem_mwh</c> and, for hydrogen, under <c>stem_kg</c> too.</summary>
    public Figure[] Figures(string stem, double megawattHours) =>
        IsHydrogen
            ? [new($"{stem}_mwh", megawattHours), new($"{stem}_kg", megawattHours / Energy)]
            : [new($"{stem}_mwh", megawattHours)];
}
