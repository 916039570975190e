using MathNet.Numerics.Distributions;

namespace IesActors.Studies;

/// <summary>Random numbers that depend on a seed, a name and a number alone (SplitMix64), and so stay the same on every machine and release.</summary>
internal sealed class RandomStream
{
    private ulong _state;

    public RandomStream(long seed, string name, long number)
    {
        _state = Mix((ulong)seed);
        foreach (var character in name)
        {
            _state = Mix(_state ^ character);
        }

        _state = Mix(_state ^ Mix((ulong)number));
    }

    /// <summary>The outcome in whose part of the unit interval a uniform number lies.</summary>
    public static int Pick(double[] chances, double uniform)
    {
        var pick = 0;
        while (pick < chances.Length - 1 && (uniform -= chances[pick]) >= 0)
        {
            pick++;
        }

        return pick;
    }

    /// <summary>Between 0 and 1, and never either.</summary>
    public double Uniform() => ((Mix(_state += 0x9E3779B97F4A7C15) >> 12) + 0.5) / (1L << 52);

    public double Score() => Normal.InvCDF(0, 1, Uniform());

    public int Below(int count) => (int)(Uniform() * count);

    public double Exponential(double mean) => -mean * Math.Log(Uniform());

    private static ulong Mix(ulong z)
    {
        z += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
