using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace IesActors.Model.Stepping;

/// <summary>What an actor can do in the coming step: what the engine reads of every type, and the type's own offer.</summary>
internal struct Offer
{
    /// <summary>The level of its <see cref="Storage"/>.</summary>
    public double Level;

    /// <summary>Its power in the step before, for its ramps. NaN before the first.</summary>
    public double LastPower;

    /// <summary>The power that an optimal schedule asks of it. The coordinator fills it in.</summary>
    public double Scheduled;

    /// <summary>Of a plant with a commitment.</summary>
    public UnitStatus Status;

    private MessageDetail _detail;

    /// <summary>The offer of the actor's own type.</summary>
    [UnscopedRef]
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T Detail<T>()
        where T : unmanaged => ref MessageDetail.As<T>(ref _detail);
}

/// <summary>What the coordinator settled for an actor, as means over the step.</summary>
internal struct Dispatch
{
    /// <summary>MW and Mvar into its bus, and m³/h into its node.</summary>
    public double Power;
    public double Reactive;
    public double Gas;

    /// <summary>The part of <see cref="Gas"/> that earns the asset's own gas price.</summary>
    public double GasSold;

    /// <summary>In the first step, what a schedule adds to the initial level of a cyclic store.</summary>
    public double Filling;

    private MessageDetail _detail;

    /// <summary>What else an actor of its type is told.</summary>
    [UnscopedRef]
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T Detail<T>()
        where T : unmanaged => ref MessageDetail.As<T>(ref _detail);
}

/// <summary>The detail of a type that needs nothing but the common fields.</summary>
internal readonly struct NoDetail;

/// <summary>Room for a type's own struct. Its fixed size lets the messages of all types share an array, and travel as plain numbers.</summary>
[InlineArray(Numbers)]
internal struct MessageDetail
{
    private const int Numbers = 4;

    private double _first;

    // The sizes are constants to the compiler, so the check costs nothing.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T As<T>(ref MessageDetail detail)
        where T : unmanaged
    {
        if (Unsafe.SizeOf<T>() > Numbers * sizeof(double))
        {
            ThrowTooLarge(typeof(T));
        }

        return ref Unsafe.As<MessageDetail, T>(ref detail);
    }

    [DoesNotReturn]
    private static void ThrowTooLarge(Type type) =>
        throw new InvalidOperationException($"{type.Name} does not fit in a message, which holds {Numbers} numbers.");
}
