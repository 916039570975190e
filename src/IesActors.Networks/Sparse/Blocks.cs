using System.Runtime.CompilerServices;

namespace IesActors.Networks.Sparse;

/// <summary>A matrix entry, and the kind of vector entry it multiplies.</summary>
internal interface IBlock<TSelf, TVector>
    where TSelf : struct, IBlock<TSelf, TVector>
{
    static abstract bool TryInvert(in TSelf block, out TSelf inverse);

    /// <summary>The sum of the entries' magnitudes.</summary>
    static abstract double Size(in TSelf block);

    /// <summary>Adds to the diagonal of a block that is closer than <paramref name="least"/> to being singular.</summary>
    static abstract void Strengthen(ref TSelf block, double least);

    static abstract TSelf Product(in TSelf a, in TSelf b);

    static abstract void SubtractProduct(ref TSelf target, in TSelf a, in TSelf b);

    static abstract TVector Apply(in TSelf block, in TVector x);

    static abstract void SubtractApplied(ref TVector target, in TSelf block, in TVector x);
}

internal struct Scalar : IBlock<Scalar, double>
{
    public double Value;

    public static bool TryInvert(in Scalar block, out Scalar inverse)
    {
        inverse.Value = 1 / block.Value;
        return double.IsFinite(inverse.Value);
    }

    public static double Size(in Scalar block) => Math.Abs(block.Value);

    public static void Strengthen(ref Scalar block, double least) => block.Value += Size(block) < least ? 2 * least : 0;

    public static Scalar Product(in Scalar a, in Scalar b) => new() { Value = a.Value * b.Value };

    public static void SubtractProduct(ref Scalar target, in Scalar a, in Scalar b) =>
        target.Value -= a.Value * b.Value;

    public static double Apply(in Scalar block, in double x) => block.Value * x;

    public static void SubtractApplied(ref double target, in Scalar block, in double x) => target -= block.Value * x;
}

internal record struct Pair(double First, double Second);

/// <summary>The matrix [A B; C D].</summary>
internal record struct Block2(double A, double B, double C, double D) : IBlock<Block2, Pair>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryInvert(in Block2 block, out Block2 inverse)
    {
        var scale = 1 / ((block.A * block.D) - (block.B * block.C));
        inverse = new(block.D * scale, -block.B * scale, -block.C * scale, block.A * scale);
        return double.IsFinite(scale);
    }

    public static double Size(in Block2 block) =>
        Math.Abs(block.A) + Math.Abs(block.B) + Math.Abs(block.C) + Math.Abs(block.D);

    public static void Strengthen(ref Block2 block, double least)
    {
        if (Math.Abs((block.A * block.D) - (block.B * block.C)) <= least * Size(block))
        {
            block.A += 4 * least;
            block.D += 4 * least;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Block2 Product(in Block2 a, in Block2 b) =>
        new((a.A * b.A) + (a.B * b.C), (a.A * b.B) + (a.B * b.D), (a.C * b.A) + (a.D * b.C), (a.C * b.B) + (a.D * b.D));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SubtractProduct(ref Block2 target, in Block2 a, in Block2 b)
    {
        var product = Product(a, b);
        target = new(target.A - product.A, target.B - product.B, target.C - product.C, target.D - product.D);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pair Apply(in Block2 block, in Pair x) =>
        new((block.A * x.First) + (block.B * x.Second), (block.C * x.First) + (block.D * x.Second));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SubtractApplied(ref Pair target, in Block2 block, in Pair x)
    {
        var product = Apply(block, x);
        target = new(target.First - product.First, target.Second - product.Second);
    }
}
