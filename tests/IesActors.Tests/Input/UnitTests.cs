using IesActors.Input.Units;

namespace IesActors.Tests.Input;

public class UnitTests
{
    [Theory]
    [InlineData("80MW", "Power", 80)]
    [InlineData("1.5e3 kW", "Power", 1.5)]
    [InlineData("2400 dam3/d", "GasRate", 100_000)]
    [InlineData("1 hm³", "WaterVolume", 1e6)]
    [InlineData("0.72 MW/(m3/s)", "ProductionRatio", 0.72)]
    [InlineData("48 dam3/d/bar", "Conductance", 2000)]
    [InlineData("70 %", "Share", 0.7)]
    [InlineData("1 barg", "Pressure", 2.01325)]
    [InlineData("20 mbarg", "Pressure", 1.03325)]
    [InlineData("1000 kPa", "Pressure", 10)]
    [InlineData("15 °C", "Temperature", 288.15)]
    [InlineData("-0.47 %/°C", "PerKelvin", -0.0047)]
    [InlineData("1 a", "Duration", 8760)]
    [InlineData("804.4 $/kW", "CapacityPrice", 804_400)]
    [InlineData("30 €/MWh", "PowerPrice", 30)]
    [InlineData("1 kg/s", "GasRate", 4500)]
    [InlineData("10 MW", "GasRate", 1000)]
    [InlineData("20 $/MWh", "GasPrice", 0.2)]
    [InlineData("7.2 MJ/kWh", "HeatRate", 200)]
    [InlineData("45 MJ/kg", "HeatingValue", 0.01)]
    [InlineData("500 Nm³/h", "GasRate", 500)]
    [InlineData("80\u00A0MW", "Power", 80)]
    [InlineData("10.5505585262 $/MMBtu", "PowerPrice", 36)]
    [InlineData("500 Nm3/h", "GasRate", 500)]
    public void ConvertsToTheBaseUnit(string text, string measure, double expected) =>
        Near.Equal(
            expected,
            new UnitConverter { GasDensity = 0.8, HeatingValue = 0.01 }.Quantity(text, Enum.Parse<Measure>(measure))
        );

    [Theory]
    [InlineData("80", "Power", "MW")]
    [InlineData("80 MWh", "Power", "such as MW")]
    [InlineData("80 mw", "Power", "'MW'")]
    [InlineData("1,5 MW", "Power", "decimal point")]
    [InlineData("1 000 MW", "Power", "thousands")]
    [InlineData("0.1", "PerUnit", "pu")]
    [InlineData("40 %", "HeatRate", "m3/MWh")]
    [InlineData("3 Mm3", "GasVolume", "a million")]
    [InlineData("1 kg/s", "GasRate", "gas.density")]
    public void RefusesWithTheFix(string text, string measure, string hint) =>
        Assert.Contains(
            hint,
            Assert
                .Throws<FormatException>(() => new UnitConverter().Quantity(text, Enum.Parse<Measure>(measure)))
                .Message
        );

    [Fact]
    public void RefusesTwoCurrencies()
    {
        var units = new UnitConverter();
        units.Quantity("1 €", Measure.Money);
        Assert.Contains(
            "EUR and DKK",
            Assert.Throws<FormatException>(() => units.Quantity("1 DKK", Measure.Money)).Message
        );
    }

    [Fact]
    public void EveryMeasureReadsWhatItWrites() => Seeded.Check(200, random =>
        {
            var (measure, value) = (random.Pick(Enum.GetValues<Measure>()), Math.Exp(random.Between(-20, 20)));
            Assert.Equal(value, new UnitConverter().Quantity(measure.Write(value), measure));
        });

    [Fact]
    public void DamagedTextGivesANumberOrAMessage() => Seeded.Check(3000, random =>
        {
            var error = Record.Exception(() =>
                new UnitConverter().Quantity(
                    random.Mutate("0.72e1 MW/(m3/s)", "()/*^-e0139 .MWm%$"),
                    Measure.ProductionRatio
                )
            );
            Assert.True(error is null or FormatException, $"{error}");
        });
}
