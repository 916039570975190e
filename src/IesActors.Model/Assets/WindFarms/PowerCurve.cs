using IesActors.Input.Tables;

namespace IesActors.Model.Assets.WindFarms;

/// <summary>Straight between its points and zero outside them. Negative power, as measured curves have, counts as zero.</summary>
internal sealed class PowerCurve : Settings
{
    private double[] _speeds = [];
    private double[] _power = [];

    [Key("The wind speeds, rising.", Measure.WindSpeed)]
    public double[]? Speeds { get; init; }

    [Key("The power at each speed.", Measure.Power, Allowed.Any)]
    public double[]? Power { get; init; }

    [Key("A CSV file with a row for each speed, instead of the two lists.")]
    public string? File { get; init; }

    [Key("The file's column of wind speeds, in m/s.")]
    public string? SpeedColumn { get; init; }

    [Key("The file's column of power.")]
    public string? PowerColumn { get; init; }

    [Key("The unit of the file's power.")]
    public string? Unit { get; init; }

    [Key("How to read `1,234`, where the file leaves it open.")]
    public DecimalMark? Decimal { get; init; }

    public double Peak => _power.Max();

    public double At(double speed)
    {
        var found = Array.BinarySearch(_speeds, speed);
        var above = ~found;
        return found >= 0 ? _power[found]
            : above == 0 || above == _speeds.Length ? 0
            : double.Lerp(_power[above - 1], _power[above], (speed - _speeds[above - 1]) / (_speeds[above] - _speeds[above - 1]));
    }

    public override void Check(Binder binder)
    {
        var problems = binder.Problems;
        var before = problems.Count;
        Require(problems, "a power curve", File is null ? ["speeds", "power"] : ["speed_column", "power_column", "unit"]);
        Forbid(problems, File is null ? "without a 'file'" : "beside 'file'", File is null ? ["speed_column", "power_column", "unit", "decimal"] : ["speeds", "power"]);
        if (problems.Count > before)
        {
            return;
        }

        (_speeds, _power) = File is null ? (Speeds!, Power!) : ReadFile(binder);
        _power = [.. _power.Select(power => Math.Max(0, power))];
        if (_speeds.Length < 2 || _speeds.Length != _power.Length || _speeds.Zip(_speeds.Skip(1)).Any(pair => pair.First >= pair.Second) || Peak == 0)
        {
            Reject(problems, null, "A power curve needs two or more rising speeds, a power for each, and some power above zero.");
        }
    }

    private (double[], double[]) ReadFile(Binder binder)
    {
        var conversion = binder.Units.To(Measure.Power, Unit!, allowAmount: false);
        var file = binder.Files.Open(File!, Where("file")) is [var only] ? only : throw new InputException(Where("file"), $"{Path}: Name one file.");
        var table = new Table(binder.SeriesFiles.Parse(file), [SpeedColumn!, PowerColumn!], 1, Where("file"));
        double[] Column(string name) => NumberColumn.Read(table, table.Rows, table.Column(name), Decimal);
        var points = Column(SpeedColumn!).Zip(Column(PowerColumn!)).Where(point => !double.IsNaN(point.First + point.Second)).OrderBy(point => point.First).ToList();
        return ([.. points.Select(point => point.First)], [.. points.Select(point => conversion.Apply(point.Second))]);
    }
}
