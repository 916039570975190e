using IesActors.Studies.Economics;
using IesActors.Studies.Sizing;
using static IesActors.Tests.Support.Cases;

namespace IesActors.Tests.Sizing;

public class EconomicsTests
{
    // The truck paper's Table 2 and section 4.2.2.
    [Theory]
    [InlineData(true, 17.94e6, 42.12e6, 8.52, 0.359, 192.4)]
    [InlineData(false, 13.40e6, 46.80e6, 5.73, 0.288, 212.6)]
    public void ReproducesTheTruckPaperFromItsDailyFigures(
        bool tank,
        double annuities,
        double profit,
        double payback,
        double gasPrice,
        double distance
    )
    {
        var summary = Sizer.RunLocally(Source(PaperDay(tank)));
        Near.Equal(
            [9002, 350.5, 316.4],
            [
                summary["economics.annual_gas_revenue"] / 365,
                summary["economics.annual_electricity_cost"] / 365,
                summary["economics.annual_trip_cost"] / 365,
            ],
            3e-4
        );
        Near.Equal(annuities, 20 * summary["economics.annual_annuities"], 2e-3);
        Near.Equal(profit, summary["economics.lifetime_profit"], 2e-3);
        Near.Equal(payback, summary["economics.paper_payback_years"], 2e-3);
        Near.Equal(gasPrice, summary["sweeps.price.break_even_per_m3"] / 0.581, 1e-3);
        Near.Equal(distance, summary["sweeps.distance.break_even_km"], 2e-3);
    }

    [Fact]
    public void GivesTheTruckPapersAnnuities()
    {
        var system = Source(PaperDay(tank: true)).Load(Study.Simulate);
        double OverLife(string name) =>
            20 * system.Asset(name).Investment.Sum(item => item.AnnuityFactor * item.Price(system.Asset(name), _ => 0));
        Near.Equal([12.76e6, 516_000, 4.666e6], [OverLife("ptg"), OverLife("trucks"), OverLife("tank")], 2e-3);
    }

    // 1000 $ now, and again after two years, for 700 $ a year over three. Half of the second item's life is left.
    [Fact]
    public void CashFlowsReplaceWhatWearsOutAndCreditWhatIsLeft()
    {
        var flow = new CashFlow(
            [
                (
                    new InvestmentItem
                    {
                        Life = 2,
                        Interest = 0,
                        Upkeep = 0.1,
                    },
                    1000
                ),
            ],
            margin: 800,
            years: 3,
            rate: 0.1
        );
        Near.Equal([-1000, 700, -300, 1200], flow.Net);
        Near.Equal([-1000 + (700 / 1.1) - (300 / 1.21) + (1200 / 1.331), 2.5], [flow.NetPresentValue, flow.Payback(0)]);
        Near.Equal(2 + ((1000 - (700 / 1.1) + (300 / 1.21)) / (1200 / 1.331)), flow.Payback(0.1));
    }

    [Theory]
    [InlineData(1210, 0.1)]
    [InlineData(350, -0.5)]
    [InlineData(-5, double.NaN)]
    public void TheInternalRateMakesThePresentValueZero(double margin, double rate) =>
        Assert.Equal(
            rate,
            new CashFlow([(new InvestmentItem { Life = 2, Interest = 0 }, 2100)], margin, 2, 0).InternalRate(),
            1e-9
        );

    // The battery turns 1 MWh of exports at 10 $ into 1 MWh less of imports at 50 $ every two hours; the wind farm saves 60 $.
    [Fact]
    public void AnAssetIsWorthWhatTheSystemGainsWithIt()
    {
        const string Price = "life: 10 a, interest: 0 %}}";
        var run = new Simulated(
            Yaml(
                2,
                $$"""
                town: {type: load, bus: b, demand: 1 MW}
                grid: {type: grid, bus: b, price: 50 $/MWh, export_price: 10 $/MWh}
                wind: {type: wind_farm, bus: b, available: {{Values(
                    "MW",
                    2,
                    0
                )}}, investment: {all: {cost: 500 $/kW, {{Price}}}
                ess: {type: battery, bus: b, capacity: 1 MWh, investment: {cells: {cost: 200 $/kWh, {{Price}}}
                """
            )
        );
        var summary = Appraisal.AddTo(run.Summary, run.Case, TestContext.Current.CancellationToken);
        Near.Equal(
            [40 * 4380, 100 * 4380, 100 * 4380],
            [
                summary["assets.ess.annual_margin"],
                summary["assets.wind.annual_margin"],
                summary["economics.annual_margin"],
            ]
        );
        Near.Equal([(400 * 4380) - 2e5, (1000 * 4380) - 1.2e6], [summary["assets.ess.npv"], summary["economics.npv"]]);
    }

    [Fact]
    public void AtItsLevelisedCostTheGasJustRepaysTheInvestment()
    {
        var cost = Sizer.RunLocally(Source(PaperDay(tank: false)))["economics.levelised_cost_per_m3"];
        Near.Equal(
            0,
            Sizer.RunLocally(
                Source(PaperDay(tank: false).Replace("0.581 $/m3", $"{cost} $/m3", StringComparison.Ordinal))
            )["economics.npv"],
            1e-3
        );
    }

    /// <summary>
    /// A steady day with the paper's figures: 15,494 m³ of gas, 14.1 % of it on bought power. The paper's upkeep is a share of the
    /// annuity, and its tank alone follows the annuity's misprinted form, which is the usual one over 1.05. Its trucks return at once.
    /// Its second total investment is 0.12 M$ more than its parts, which is added here as "unexplained".
    /// </summary>
    private static string PaperDay(bool tank) =>
        Yaml(
            24,
            $$$"""
            wind: {type: wind_farm, bus: b, curtailed: {{{9.9 * 0.859}}} MW}
            grid: {type: grid, bus: b, price: {{{350.5 / (9.9 * 0.141 * 24)}}} $/MWh}
            ptg: {type: power_to_gas, bus: b, delivers_to: {{{(
                tank ? "tank" : "trucks"
            )}}}, capacity: 9.9 MW, efficiency: 70 %, strategy: {buy_below: 14 $/MWh},
              investment: {plant: {cost: 804.4 $/kW, life: 20 a, interest: 5 %, upkeep: {{{87.41
                * 365
                / 7_963_560}}} } } }
            trucks: {type: cng_fleet, trucks: 2, payload: 1418 m3, distance: 10 km, speed: 1e6 km/h, running_cost: 1.448 $/km, gas_price: 0.581 $/m3,
              investment: {cab: {cost: 36000 $, life: 5 a, interest: 10 %}, trailer: {cost: 29000 $, life: 20 a, interest: 10 %},
                unexplained: {fixed_cost: {{{(tank ? 0 : 0.12)}}} M$, life: 20 a, interest: 0 %} } }
            tank: {type: gas_tank, capacity: {{{(tank ? 15_490 : 0)}}} m3, delivers_to: trucks,
              investment: {tank: {cost: {{{197.01 / 1.05}}} $/m3, life: 20 a, interest: 5 %, upkeep: {{{19.17
                * 365
                * 1.05
                / (197.01 * 15_490)}}} } } }
            """,
            gas: $"{{heating_value: {9.9 * 24 * 0.7 / (9002 / 0.581)} MWh/m3}}"
        )
        + """

            size:
              maximize: economics.annual_profit
              sweeps:
                price: {vary: assets.trucks.gas_price, from: 0 $/m3, to: 1 $/m3, points: 3}
                distance: {vary: assets.trucks.distance, from: 1 km, to: 300 km, points: 3}
            """;
}
