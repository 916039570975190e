using System.Globalization;
using IesActors.Input.Tables;

namespace IesActors.Model.Assets.WindFarms;

/// <summary>Straight between its points and zero outside them. Negative power, as measured curves have, counts as zero.</summary>
internal sealed class PowerCurve : FileSettings
{
    private double[] _speeds = [];
    private double[] _power = [];

    [Key("The wind speeds, rising.", Measure.WindSpeed)]
    public double[]? Speeds { get; init; }

    [Key("The power at each speed.", Measure.Power, Allowed.Any)]
    public double[]? Power { get; init; }

    [Key("The file's column of wind speeds, in m/s. Without it, the header holds the speeds and one row the power.")]
    public string? SpeedColumn { get; init; }

    [Key("The file's column of power.")]
    public string? PowerColumn { get; init; }

    [Key("The unit of the file's power.")]
    public string? Unit { get; init; }

    public double Peak => _power.Max();

    public double At(double speed)
    {
        var found = Array.BinarySearch(_speeds, speed);
        var above = ~found;
        return found >= 0 ? _power[found]
            : above == 0 || above == _speeds.Length ? 0
            : double.Lerp(
                _power[above - 1],
                _power[above],
                (speed - _speeds[above - 1]) / (_speeds[above] - _speeds[above - 1])
            );
    }

    public override void Check(Binder binder)
    {
        var problems = binder.Problems;
        var before = problems.Count;
        base.Check(binder);
        Require(
            problems,
            "a power curve",
            File is null ? ["speeds", "power"]
                : SpeedColumn is null && PowerColumn is null ? ["unit"]
                : ["speed_column", "power_column", "unit"]
        );
        Forbid(
            problems,
            File is null ? "without a 'file'" : "beside 'file'",
            File is null ? ["speed_column", "power_column", "unit"] : ["speeds", "power"]
        );
        if (problems.Count > before)
        {
            return;
        }

        (_speeds, _power) = File is null ? (Speeds!, Power!) : ReadFile(binder);
        _power = [.. _power.Select(power => Math.Max(0, power))];
        if (
            _speeds.Length < 2
            || _speeds.Length != _power.Length
            || _speeds.Zip(_speeds.Skip(1)).Any(pair => pair.First >= pair.Second)
            || Peak == 0
        )
        {
            Reject(
                problems,
                null,
                "A power curve needs two or more rising speeds, a power for each, and some power above zero."
            );
        }
    }

    private static double SpeedOf(string header) =>
        double.TryParse(header.Replace(',', '.'), CultureInfo.InvariantCulture, out var speed) ? speed : double.NaN;

    private (double[], double[]) ReadFile(Binder binder)
    {
        var conversion = binder.Units.To(Measure.Power, Unit!, allowAmount: false);
        var points = binder.SeriesFiles.Tables.Use(
            this,
            SpeedColumn is null ? [] : [SpeedColumn, PowerColumn!],
            onlyWanted: false,
            tables =>
                tables is [var table]
                    ? Points(table)
                        .Where(point => !double.IsNaN(point.Speed + point.Power))
                        .OrderBy(point => point.Speed)
                        .ToList()
                    : throw Fault("file", "Name one file.")
        );
        return ([.. points.Select(point => point.Speed)], [.. points.Select(point => conversion.Apply(point.Power))]);
    }

    private IEnumerable<(double Speed, double Power)> Points(Table table)
    {
        var rows = table.Matching(ConditionsIn(table)) is [_, ..] matching
            ? matching
            : throw NoRowMatches(table, table.Rows);
        double[] Column(int column) => NumberColumn.Read(table, rows, column, Decimal);
        if (SpeedColumn is not null)
        {
            return Column(table.Column(SpeedColumn, Where("speed_column")))
                .Zip(Column(table.Column(PowerColumn!, Where("power_column"))));
        }

        return rows.Count == 1
            ? table
                .Header.Index()
                .Where(column => !double.IsNaN(SpeedOf(column.Item)))
                .Select(column => (SpeedOf(column.Item), Column(column.Index)[0]))
            : throw Fault(
                "file",
                $"The file has {rows.Count} rows. Choose the turbine's with 'where', or name 'speed_column' and 'power_column'."
            );
    }
}
