using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace IesActors.Model.Stepping;

/// <summary>The state of one asset through a simulation: a small deterministic machine, which a grain may host.</summary>
internal abstract class Actor
{
    /// <summary>
    /// Commits a step, unless it is -1, and writes one value for each of the participant's columns. Then it offers for the next
    /// step, unless this was the last.
    /// </summary>
    public abstract void Exchange(int step, bool isLast, in Dispatch dispatch, ref Offer offer, Span<double> columns);

    /// <summary>Starts later than the run does, at a level if it is a store, and with a unit's state left free.</summary>
    public abstract void StartAt(int step, double? level, ref Offer offer);

    /// <summary>The figures of the steps so far.</summary>
    public abstract Figure[] Report();
}

/// <summary>An actor with its own types of message. The totals and peaks that its readings declare are kept for it.</summary>
/// <param name="hours">The length of a step.</param>
internal abstract class Actor<TOffer, TDispatch, TReadings>(double hours) : Actor
    where TOffer : unmanaged
    where TDispatch : unmanaged
    where TReadings : unmanaged
{
    private readonly Tally _tally = new(Outputs.Of<TReadings>(), hours);
    private TReadings _latest;
    private TReadings _totals;

    protected double Hours { get; } = hours;

    /// <inheritdoc cref="Stepping.Offer.Level"/>
    protected double Level { get; set; }

    /// <inheritdoc cref="Stepping.Offer.LastPower"/>
    protected double LastPower { get; set; }

    /// <summary>Set for a plant with a commitment.</summary>
    public UnitLog? Unit { get; init; }

    /// <summary>The sum of each reading so far. Rates have become amounts: MW are MWh here.</summary>
    protected ref readonly TReadings Totals => ref _totals;

    public sealed override void Exchange(
        int step,
        bool isLast,
        in Dispatch dispatch,
        ref Offer offer,
        Span<double> columns
    )
    {
        if (step >= 0)
        {
            _latest = Commit(step, dispatch, Unsafe.AsRef(in dispatch).Detail<TDispatch>());
            _tally.Add(Numbers(ref _latest), Numbers(ref _totals), columns);
        }

        if (!isLast)
        {
            WriteOffer(step + 1, ref offer);
        }
    }

    public sealed override void StartAt(int step, double? level, ref Offer offer)
    {
        Level = level ?? Level;
        Unit?.LeaveFree();
        WriteOffer(step, ref offer);
    }

    public sealed override Figure[] Report() =>
        [.. _tally.Figures(Numbers(ref _latest), Numbers(ref _totals)), .. OtherFigures(), .. Unit?.Figures() ?? []];

    protected abstract TOffer Offer(int step);

    /// <summary>Applies its own physics to what it is told, and returns the readings of the step.</summary>
    protected abstract TReadings Commit(int step, in Dispatch dispatch, in TDispatch detail);

    /// <summary>The figures that are no plain total, peak or last value of a reading.</summary>
    protected virtual IEnumerable<Figure> OtherFigures() => [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void WriteOffer(int step, ref Offer offer)
    {
        offer.Detail<TOffer>() = Offer(step);
        offer.Level = Level;
        offer.LastPower = LastPower;
        if (Unit is not null)
        {
            offer.Status = Unit.Status;
        }
    }

    // Outputs has checked that every field is a double.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<double> Numbers(ref TReadings readings) =>
        MemoryMarshal.CreateSpan(
            ref Unsafe.As<TReadings, double>(ref readings),
            Unsafe.SizeOf<TReadings>() / sizeof(double)
        );
}
