using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using IesActors.Model.Dispatching;
using IesActors.Model.Saving;

namespace IesActors.Studies.Dispatching.Splitting;

/// <summary>The yes-or-no choices of a solved window, by column, with what they cost and a bound on what any others would.</summary>
internal sealed record FixedChoices(int[] Columns, double[] Values, double Cost, double Bound);

/// <summary>The state before a window: each store's level, and 1 or 0 for each unit.</summary>
internal sealed record WindowState(double[] Levels, double[] Units)
{
    public static WindowState Of(WindowBuilder window, double[] values) =>
        new(
            [.. window.Stores.Values.Select(store => store.LevelBefore(0, values))],
            [
                .. window.Units.Keys.Select(asset =>
                    window.Context.Offers[window.Case.Roster.FirstSlots[asset]].Status.State
                ),
            ]
        );
}

/// <summary>A part's solution of one window, from which the run solves the same window in a few pivots.</summary>
/// <param name="Start">Its basis, point and commitments.</param>
/// <param name="Relaxation">The basis before any commitment, if the window has units and no tangents.</param>
/// <param name="Choices">They hold as they are for a program with the same fingerprint.</param>
/// <param name="Fingerprint">Empty if the program was changed while it was solved.</param>
/// <param name="Relaxed">The least cost without yes-or-no choices.</param>
/// <param name="Assumed">What the part started the window from.</param>
internal sealed record WindowGuide(
    WindowStart Start,
    WindowStart? Relaxation,
    FixedChoices Choices,
    byte[] Fingerprint,
    double Relaxed,
    WindowState Assumed
)
{
    /// <summary>The same for programs whose numbers agree to seven digits, since two runs reach one state with different rounding.</summary>
    public static byte[] FingerprintOf(LinearProgram program)
    {
        static float Rough(double value) => (float)Math.Round(value, 7) + 0f;

        var numbers = new List<float>();
        foreach (var column in program.Columns)
        {
            numbers.AddRange(Rough(column.Lower), Rough(column.Upper), Rough(column.Cost));
        }

        foreach (var row in program.Rows)
        {
            numbers.AddRange(Rough(row.Lower), Rough(row.Upper));
        }

        foreach (var entry in program.Entries)
        {
            numbers.AddRange(entry.Row, entry.Column, (float)entry.Value);
        }

        return SHA256.HashData(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(numbers)));
    }

    public static WindowGuide Unpack(byte[] packed) => Snapshot.Read<WindowGuide>(Packing.Expand(packed));

    public byte[] Pack() => Packing.Compress(Snapshot.Take(this), CompressionLevel.Optimal);
}
