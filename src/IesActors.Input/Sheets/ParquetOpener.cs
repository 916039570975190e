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

    /// <summary>The stream must stay open while the reader is used.</summary>
    public static Task<ParquetReader> Open(Stream file)
    {
        var length = BinaryPrimitives.ReadInt32LittleEndian(BytesBefore(file, file.Length, TailBytes));

        // The library parses the footer from a stream of its own. Its parser therefore goes over ours first: what comes to an
        // end here does so there. A parser of our own would not prove that, as it would not go astray at the same bytes.
        using var footer = new EndingStream(new MemoryStream(BytesBefore(file, file.Length - TailBytes, length)));
        ReadFooter(null, NewThriftReader(footer));
        return ParquetReader.CreateAsync(new EndingStream(file), new ParquetOptions { UseDateOnlyTypeForDates = true });
    }

    private static byte[] BytesBefore(Stream file, long end, int count)
    {
        file.Position = end - count;
        var bytes = new byte[count];
        file.ReadExactly(bytes);
        return bytes;
    }

    [UnsafeAccessor(UnsafeAccessorKind.Constructor)]
    [return: UnsafeAccessorType(ThriftReader)]
    private static extern object NewThriftReader(Stream stream);

    [UnsafeAccessor(UnsafeAccessorKind.StaticMethod, Name = "Read")]
    private static extern FileMetaData ReadFooter(FileMetaData? type, [UnsafeAccessorType(ThriftReader)] object reader);

    private sealed class EndingStream(Stream inner) : Stream
    {
        public override bool CanRead => true;

        public override bool CanSeek => true;

        public override bool CanWrite => false;

        public override long Length => inner.Length;

        public override long Position
        {
            get => inner.Position;
            set => inner.Position = value;
        }

        public override int Read(byte[] buffer, int offset, int count) => inner.Read(buffer, offset, count);

        public override int Read(Span<byte> buffer) => inner.Read(buffer);

        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
            new(inner.Read(buffer.Span));

        public override Task<int> ReadAsync(
            byte[] buffer,
            int offset,
            int count,
            CancellationToken cancellationToken
        ) => Task.FromResult(inner.Read(buffer, offset, count));

        public override int ReadByte()
        {
            // The library skips nested lists by recursion.
            RuntimeHelpers.EnsureSufficientExecutionStack();
            var next = inner.ReadByte();
            return next >= 0 ? next : throw new EndOfStreamException();
        }

        public override long Seek(long offset, SeekOrigin origin)
        {
            var position = inner.Seek(offset, origin);
            return position <= Length ? position : throw new EndOfStreamException();
        }

        public override void Flush() { }

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
    }
}
