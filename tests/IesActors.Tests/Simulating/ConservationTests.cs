using IesActors.Studies.Simulating;

namespace IesActors.Tests.Simulating;

public class ConservationTests
{
    [Fact]
    public void EnergyGasAndWaterBalanceAtEveryStep() =>
        Seeded.Check(150, random => AssertBalances(new Simulated(RandomSystems.Yaml(random, new Random(0)))));

    internal static void AssertBalances(Simulated run, double levelTolerance = 1e-6)
    {
        var hours = run.Case.StepHours;

        // Each term is "table column [row]", with a minus sign in front if it leaves.
        double[] Sum(params string[] terms) =>
            terms
                .Select(term => (Sign: term[0] == '-' ? -1 : 1, Words: term.TrimStart('-').Split(' ')))
                .Where(term =>
                    term.Words[0] is not ("grid" or "branches" or "compressors" or "cng_fleet")
                    || run.Has(term.Words[0])
                )
                .Select(term =>
                    run.Column(term.Words[0], term.Words[1], term.Words.ElementAtOrDefault(2))
                        .Select(value => term.Sign * value)
                )
                .Aggregate(new double[RandomSystems.Steps], (sum, column) => [.. sum.Zip(column, (a, b) => a + b)]);
        void Balances(string what, double tolerance, IEnumerable<double> residuals) =>
            Assert.All(residuals, residual => Near.Equal(0, residual, tolerance, what));
        void Accumulates(
            string what,
            double initial,
            double[] level,
            IEnumerable<double> netFlow,
            double perHour = 1
        ) =>
            Balances(
                what,
                levelTolerance,
                level
                    .Zip(level.Prepend(initial), netFlow)
                    .Select(step => step.First - step.Second - (step.Third * hours * perHour))
            );

        Balances(
            "power",
            1e-6,
            Sum(
                "wind_farm output_mw",
                "solar_farm output_mw",
                "thermal output_mw",
                "gas_plant output_mw",
                "hydro output_mw",
                "grid import_mw",
                "battery discharge_mw",
                "balance unserved_mw",
                "-load demand_mw",
                "-grid export_mw",
                "-battery charge_mw",
                "-power_to_gas power_mw",
                "-balance dumped_mw",
                "-branches p_from_mw",
                "-branches p_to_mw"
            )
        );
        Balances(
            "curtailed power",
            1e-9,
            Sum("wind_farm curtailed_used_mw", "solar_farm curtailed_used_mw", "-power_to_gas curtailed_used_mw")
        );
        Accumulates(
            "battery",
            0,
            Sum("battery level_mwh ess1"),
            Sum("battery charge_mw ess1")
                .Zip(Sum("battery discharge_mw ess1"), (into, from) => (0.92 * into) - (from / 0.95))
        );

        // The tank's and the trucks' gas stays in the system unless the trucks sell it outside.
        var stock = Sum("gas_tank volume_m3", "cng_fleet at_plant_m3", "cng_fleet on_road_m3", "gas_storage volume_m3");
        string[] sold = run.Case.Asset("trucks").AtNode is null ? ["-cng_fleet unloading_m3_h"] : [];
        var flows = Sum([
            "power_to_gas gas_m3_h",
            "gas_supply supply_m3_h",
            "nodes balancing_m3_h",
            "gas_load unserved_m3_h",
            "-gas_load demand_m3_h",
            "-gas_plant gas_m3_h",
            "-compressors fuel_m3_h",
            "-nodes vented_m3_h",
            .. sold,
        ]);
        Balances(
            "gas",
            1e-4,
            stock.Zip(stock.Prepend(1000), flows).Select(step => ((step.First - step.Second) / hours) - step.Third)
        );

        Accumulates(
            "water",
            20_000,
            Sum("reservoir volume_m3"),
            Sum("reservoir inflow_m3_s", "-hydro turbined_m3_s weir", "-reservoir spilled_m3_s lower"),
            perHour: 3600
        );
        Balances(
            "cascade",
            1e-9,
            Sum("hydro turbined_m3_s dam", "reservoir spilled_m3_s upper", "-reservoir from_upstream_m3_s lower")
        );
        Assert.All(Sum("reservoir volume_m3 upper"), volume => Assert.InRange(volume, 1000 - levelTolerance, 40_000));
        Assert.All(Sum("gas_storage volume_m3"), volume => Assert.InRange(volume, 0, 3000 + levelTolerance));
    }

    [Fact]
    public void TheOrderOfDeclarationChangesNothing() => Seeded.Check(40, random =>
        {
            var seed = random.Next();
            var (one, other) = (
                new Simulated(RandomSystems.Yaml(new Random(seed), new Random(1))),
                new Simulated(RandomSystems.Yaml(new Random(seed), new Random(2)))
            );
            Assert.Equal(one.Frames, other.Frames);
            Assert.Equal(one.Summary.ToJson(), other.Summary.ToJson());
            Assert.Equal(one.Summary.ToJson(), Simulation.RunPacked(other.Case).ToJson());
        });
}
