using System.Globalization;

namespace IesActors.Input.TimeSeries;

/// <summary>The periods a study runs over.</summary>
internal abstract record Horizon
{
    public abstract int Periods { get; }

    public abstract double Hours(int period);

    /// <summary>The period in words, for messages.</summary>
    public abstract string Describe(int period);
}

internal sealed record StepHorizon(DateTimeOffset Start, TimeSpan Step, int Steps) : Horizon
{
    public override int Periods => Steps;

    public double StepHours => Step.TotalHours;

    public double TotalHours => Steps * StepHours;

    public override double Hours(int period) => StepHours;

    public override string Describe(int period) => Stamp(Start.UtcTicks + (period * Step.Ticks));

    /// <summary>An instant in ISO 8601, at the offset of the start.</summary>
    public string Stamp(long utcTicks) => Stamp(utcTicks, Start.Offset);

    public static string Stamp(long utcTicks, TimeSpan offset) =>
        new DateTimeOffset(utcTicks, TimeSpan.Zero)
            .ToOffset(offset)
            .ToString("yyyy-MM-dd'T'HH:mm:ss.FFFzzz", CultureInfo.InvariantCulture);
}

/// <summary>Period = stage × blocks + block, both from 0.</summary>
internal sealed record StageHorizon(int Stages, double[] BlockHours) : Horizon
{
    /// <summary>Set if series are given by step.</summary>
    public Chronology? Chronology { get; init; }

    public int Blocks => BlockHours.Length;

    public double StageHours { get; } = BlockHours.Sum();

    public override int Periods => Stages * Blocks;

    public override double Hours(int period) => BlockHours[period % Blocks];

    public override string Describe(int period) => $"stage {(period / Blocks) + 1}, block {(period % Blocks) + 1}";

    public bool Equals(StageHorizon? other) =>
        other is not null
        && Stages == other.Stages
        && Chronology == other.Chronology
        && BlockHours.SequenceEqual(other.BlockHours);

    public override int GetHashCode() => HashCode.Combine(Stages, StageHours);
}
