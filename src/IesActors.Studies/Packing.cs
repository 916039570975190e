using System.IO.Compression;

namespace IesActors.Studies;

/// <summary>Compresses state that waits in memory or in storage.</summary>
internal static class Packing
{
    public static byte[] Compress(byte[] bytes, CompressionLevel level)
    {
        using var packed = new MemoryStream();
        using (var stream = new ZLibStream(packed, level))
        {
            stream.Write(bytes);
        }

        return packed.ToArray();
    }

    public static byte[] Expand(byte[] packed)
    {
        using var bytes = new MemoryStream();
        using var stream = new ZLibStream(new MemoryStream(packed), CompressionMode.Decompress);
        stream.CopyTo(bytes);
        return bytes.ToArray();
    }
}
