using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using Parquet;
using Parquet.Meta;

namespace IesActors.Input.Sheets;

/// <summary>
/// Opens a Parquet file so that damage ends in an exception. Left alone, the library takes the end of a stream for one more
/// byte of a number, for ever.
/// </summary>
internal static class ParquetOpener
{
    private const string ThriftReader = "Parquet.Meta.Proto.ThriftCompactProtocolReader, Parquet";

    // A file ends in its footer, the footer's length and the magic number.
    private const int TailBytes = 8;

    public static Task<ParquetReader> Open(byte[] bytes)
    {
        // The library parses the footer from a stream of its own. Its parser therefore goes over ours first: what comes to an
        // end here does so there. A parser of our own would not prove that, as it would not go astray at the same bytes.
        var length = BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(bytes.Length - TailBytes));
        using var footer = new EndingStream(bytes[^(length + TailBytes)..^TailBytes]);
        ReadFooter(null, NewThriftReader(footer));
        return ParquetReader.CreateAsync(
            new EndingStream(bytes),
            new ParquetOptions { UseDateOnlyTypeForDates = true }
        );
    }

    [UnsafeAccessor(UnsafeAccessorKind.Constructor)]
    [return: UnsafeAccessorType(ThriftReader)]
    private static extern object NewThriftReader(Stream stream);

    [UnsafeAccessor(UnsafeAccessorKind.StaticMethod, Name = "Read")]
    private static extern FileMetaData ReadFooter(FileMetaData? type, [UnsafeAccessorType(ThriftReader)] object reader);

    private sealed class EndingStream(byte[] bytes) : MemoryStream(bytes)
    {
        public override int ReadByte()
        {
            // The library skips nested lists by recursion.
            RuntimeHelpers.EnsureSufficientExecutionStack();
            var next = base.ReadByte();
            return next >= 0 ? next : throw new EndOfStreamException();
        }

        public override long Seek(long offset, SeekOrigin loc)
        {
            var position = base.Seek(offset, loc);
            return position <= Length ? position : throw new EndOfStreamException();
        }
    }
}
