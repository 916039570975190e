namespace IesActors.Input.Units;

/// <summary>Exponents of the base quantities. Per-unit values and angles count as their own, so that neither passes for a plain number.</summary>
internal readonly record struct Dimension(
    int Mass = 0,
    int Length = 0,
    int Time = 0,
    int Temperature = 0,
    int Money = 0,
    int Voltage = 0,
    int Angle = 0,
    int PerUnit = 0
)
{
    public Dimension Times(Dimension other, int power) =>
        new(
            Mass + (power * other.Mass),
            Length + (power * other.Length),
            Time + (power * other.Time),
            Temperature + (power * other.Temperature),
            Money + (power * other.Money),
            Voltage + (power * other.Voltage),
            Angle + (power * other.Angle),
            PerUnit + (power * other.PerUnit)
        );
}

/// <summary>The SI value is Factor × value + Offset. Currency is set where the unit names one, as € does and $ does not.</summary>
internal readonly record struct Unit(double Factor, Dimension Dimension, double Offset = 0, string? Currency = null)
{
    public static Unit One => new(1, default);

    public Unit Times(Unit other, int power = 1) =>
        new(
            power < 0 ? Factor / Math.Pow(other.Factor, -power) : Factor * Math.Pow(other.Factor, power),
            Dimension.Times(other.Dimension, power),
            Currency: Currency ?? other.Currency
        );

    public Unit Scaled(double factor) => this with { Factor = Factor * factor };
}
