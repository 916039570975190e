using CsCheck;

namespace IesActors.Tests.Support;

/// <summary>Property tests that try the same cases on every run.</summary>
internal static class Seeded
{
    /// <summary>IES_PROPERTY_SCALE multiplies the number of cases, for a longer hunt.</summary>
    public static void Check(int cases, Action<Random> property)
    {
        var scale = int.TryParse(Environment.GetEnvironmentVariable("IES_PROPERTY_SCALE"), out var factor) ? factor : 1;
        var failures = new List<(int Seed, Exception Error)>();
        for (var seed = 1; seed <= cases * scale; seed++)
        {
            try
            {
                property(new Random(seed));
            }
            catch (Exception error)
            {
                failures.Add((seed, error));
            }
        }

        Assert.True(
            failures.Count == 0,
            string.Join(
                '\n',
                failures
                    .Take(8)
                    .Select(
                        (failure, i) =>
                            $"Seed {failure.Seed} (of {failures.Count} that fail): {(i == 0 ? failure.Error : failure.Error.Message)}"
                    )
            )
        );
    }

    /// <summary>CsCheck seeds only the first case of a sample, so each case is a sample of its own.</summary>
    public static void Check<T>(int cases, Gen<T> generator, Action<T> property) =>
        Check(cases, random =>
            generator.Sample(property, seed: new PCG(1, (ulong)random.NextInt64()).ToString(), iter: 1, threads: 1)
        );

    public static double Between(this Random random, double low, double high) =>
        Math.Round(low + ((high - low) * random.NextDouble()), 4);

    public static bool Chance(this Random random, double probability) => random.NextDouble() < probability;

    public static T Pick<T>(this Random random, params IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];

    /// <summary>The text with a few characters replaced, removed or inserted.</summary>
    public static string Mutate(this Random random, string text, string alphabet)
    {
        for (var edits = random.Next(1, 4); edits > 0; edits--)
        {
            var at = random.Next(text.Length + 1);
            text =
                text[..at]
                + (random.Chance(0.7) ? alphabet[random.Next(alphabet.Length)] : "")
                + text[Math.Min(text.Length, at + random.Next(2))..];
        }

        return text;
    }
}
