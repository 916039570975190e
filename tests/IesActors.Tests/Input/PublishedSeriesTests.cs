using IesActors.Input.Binding;
using IesActors.Input.Documents;
using IesActors.Input.Files;
using IesActors.Input.Inspection;
using IesActors.Input.TimeSeries;
using IesActors.Model.Assets.WindFarms;

namespace IesActors.Tests.Input;

/// <summary>Publishers' own files, read by the entry that <c>ies inspect</c> proposes. The figures are those of the data's README.</summary>
public class PublishedSeriesTests
{
    [Theory]
    [InlineData(
        "aemo/*.csv",
        "column: TOTALDEMAND, zone: +10:00",
        "2015-01-01T00:00:00+10:00",
        17_520,
        "mean",
        1398.5033
    )]
    [InlineData("aemo/*.csv", "column: RRP, zone: +10:00", "2015-01-01T00:00:00+10:00", 17_520, "mean", 49.5771)]
    [InlineData(
        "spp/ver-*.csv",
        "column: [WindRedispatchCurtailments, WindManualCurtailments]",
        "2026-11-19T06:00:00+00:00",
        24,
        "sum",
        12 * 3182.636
    )]
    [InlineData(
        "spp/DA-LMP*.csv",
        "column: LMP, date_order: month_first, where: {SETTLEMENT_LOCATION: SPPNORTH_HUB}",
        "2026-06-04T05:00:00+00:00",
        24,
        "mean",
        21.3624
    )]
    [InlineData("spp/market-clearing/*.csv", "column: SMP", "2026-01-01T06:00:00+00:00", 672, "mean", 65.5553)]
    [InlineData(
        "spp/market-clearing/*.csv",
        "column: total demand, time: Interval, zone: America/Chicago",
        "2026-01-01T00:00:00-06:00",
        672,
        "mean",
        38_278.28
    )]
    [InlineData(
        "curtailment/gb_*.csv",
        "column: total_curtailment",
        "2025-09-30T23:30:00+00:00",
        2979,
        "sum",
        -1290.540
    )]
    [InlineData("curtailment/caiso*.csv", "", "2024-04-01T08:00:00+00:00", 168, "sum", 90_248.239)]
    [InlineData("entsoe/*.csv", "", "2021-01-01T00:00:00+01:00", 8760, "sum", 84_316_014)]
    [InlineData(
        "energinet/Elspotprices.csv",
        "column: SpotPriceEUR",
        "2024-08-28T22:00:00+00:00",
        1681,
        "mean",
        76.9117
    )]
    [InlineData(
        "energinet/Elspotprices.csv",
        "column: SpotPriceEUR, time: HourDK, zone: Europe/Copenhagen",
        "2024-11-06T23:00:00+01:00",
        1681,
        "last",
        76.9117
    )]
    [InlineData(
        "energinet/ElectricityBalanceNonv.csv",
        "column: '*shoreWindPower'",
        "2024-08-28T22:00:00+00:00",
        1681,
        "sum",
        237_659.240 + 641_917.071
    )]
    [InlineData(
        "energinet/elspotprices_2019_DK2.csv",
        "column: SpotPriceEUR",
        "2019-01-01T00:00:00+00:00",
        8760,
        "mean",
        39.8385
    )]
    [InlineData(
        "energinet/electricitybalancenonv_2019_DK2.csv",
        "column: OnshoreWindPower, gaps: zero",
        "2019-01-01T00:00:00+00:00",
        8736,
        "sum",
        1_955_735.05
    )]
    [InlineData("rts-gmlc/*Load.csv", "column: [1, 2, 3]", "2020-01-01T00:00:00+00:00", 8784, "sum", 37_655_798.9)]
    [InlineData("rts-gmlc/*wind.csv", "column: '*'", "2020-01-01T00:00:00+00:00", 8784, "sum", 7_149_382.4)]
    [InlineData("rts-gmlc/*pv.csv", "column: '*PV*'", "2020-01-01T00:00:00+00:00", 8784, "sum", 3_751_618.0)]
    [InlineData("rts-gmlc/*hydro.csv", "column: '*'", "2020-01-01T00:00:00+00:00", 8784, "sum", 4_082_079.0)]
    [InlineData("weather/723170TYA.CSV", "column: GHI", "2026-01-01T00:00:00-05:00", 8760, "sum", 1_566_203)]
    [InlineData("weather/723170TYA.CSV", "column: Dry-bulb", "2026-01-01T00:00:00-05:00", 8760, "mean", 14.4218)]
    [InlineData("weather/nsrdb*.csv", "column: GHI", "2017-01-01T00:00:00-07:00", 1488, "sum", 99_666)]
    [InlineData("weather/tmy*.csv", "column: G(h)", "2026-01-01T00:00:00+00:00", 8760, "sum", 1_435_861)]
    [InlineData("weather/tmy*.epw", "column: wind speed", "2026-01-01T00:00:00+00:00", 8760, "mean", 1.2101)]
    [InlineData("weather/cams*.csv", "column: GHI", "2020-06-01T12:00:00+00:00", 4, "sum", 54.299)]
    [InlineData(
        "weather/pvwatts*.csv",
        "column: AC System Output",
        "2026-01-01T00:00:00+00:00",
        8760,
        "sum",
        6_023_671.24
    )]
    [InlineData(
        "weather/windpowerlib*.csv",
        "column: wind_speed 80",
        "2010-01-01T00:00:00+01:00",
        8760,
        "mean",
        6.3752
    )]
    public void MatchesTheCheckFigures(
        string file,
        string keys,
        string start,
        int steps,
        string figure,
        double expected
    )
    {
        var (values, horizon) = Read(file, keys);
        Assert.Equal(steps, horizon.Steps);
        Assert.Equal(start, horizon.Describe(figure == "last" ? steps - 1 : 0));
        Near.Equal(expected, figure == "sum" ? values.Sum() : values.Average(), figure == "sum" ? 1e-5 : 5e-5);
    }

    [Fact]
    public void TheRepeatedHourKeepsItsOrder()
    {
        var (values, horizon) = Read("entsoe/*.csv", "");
        var first = (int)(new DateTimeOffset(2021, 10, 31, 0, 0, 0, TimeSpan.Zero) - horizon.Start).TotalHours;
        Assert.Equal([8019, 7968], values[first..(first + 2)]);
    }

    [Theory]
    [InlineData("weather/tmy*.csv", "column: G(h)", "weather/tmy*.epw", "column: GHI")]
    [InlineData(
        "energinet/Elspotprices.csv",
        "",
        "energinet/Elspotprices.csv",
        "time: HourDK, zone: Europe/Copenhagen"
    )]
    public void TwoFormsOfOneRecordAgreeHourByHour(string one, string keys, string other, string otherKeys)
    {
        var (expected, actual) = (Read(one, keys), Read(other, otherKeys));
        Assert.Equal(expected.Horizon.Start, actual.Horizon.Start);
        Near.Equal(expected.Values, actual.Values);
    }

    [Theory]
    [InlineData("DOE_GE_1.5MW_77.csv", "", 1.512, 1.01, 0)]
    [InlineData("VestasV82_1.65MW_82.csv", "", 1.65, 4.5, 0.086)]
    [InlineData("IEA_Reference_3.4MW_130.csv", "", 3.3701, 3, 0.05162)]
    [InlineData("NREL_Reference_5MW_126.csv", "", 5.00092, 4, 0.17767)]
    [InlineData("oedb_power_curves_E-126-4200.csv", "unit: W", 4.2, 4.5, 0.2925)]
    public void ReadsTurbineCurves(string file, string keys, double peak, double speed, double power)
    {
        var (survey, binder) = Survey($"turbines/{file}", keys);
        var curve = binder.Bind<PowerCurve>(survey.Entry, "curve");
        binder.Problems.ThrowIfAny();
        Near.Equal([peak, power], [curve.Peak, curve.At(speed)], 1e-5);
    }

    private static (FileSurvey Survey, Binder Binder) Survey(string file, string keys)
    {
        var files = new DiskFiles(Places.Reference("data/series"));
        var survey = new FileSurvey(
            (MapNode)YamlReader.ReadValue($"{{file: '{file}', {keys}}}", new Location("test"), new Problems()),
            files
        );
        survey.Problems.ThrowIfAny();
        return (survey, new Binder(new Problems(), new SeriesFiles(files)));
    }

    private static (double[] Values, StepHorizon Horizon) Read(string file, string keys)
    {
        var (survey, binder) = Survey(file, keys);
        return (
            binder
                .SeriesFiles.Read(
                    binder.Bind<SeriesEntry>(survey.Entry, "series"),
                    survey.Coverage.Steps,
                    perHour: false
                )
                .Values,
            survey.Coverage.Steps
        );
    }
}
