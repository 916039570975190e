namespace IesActors.Model.Saving;

/// <summary>
/// The state of an actor or a coordinator: every field of every object that it reaches, apart from the case. Nothing has to be
/// listed, so nothing can be forgotten, and a new asset type needs no code for it.
/// </summary>
/// <remarks>
/// A snapshot is put into an object that was made anew from the same case by the same build. Whatever cannot be stored for
/// certain, such as a native handle, a file or a user's own type, gives no snapshot at all.
/// </remarks>
internal static class Snapshot
{
    /// <exception cref="NotSupportedException">Part of its state cannot be saved.</exception>
    public static byte[] Take(object root)
    {
        using var stream = new MemoryStream();
        using var bytes = new BinaryWriter(stream);
        new SnapshotWriter(bytes).WriteRoot(root);
        return stream.ToArray();
    }

    /// <exception cref="NotSupportedException">The snapshot does not fit, and the object is of no further use.</exception>
    public static void Restore(object root, byte[] snapshot)
    {
        using var bytes = new BinaryReader(new MemoryStream(snapshot));
        new SnapshotReader(bytes).ReadRoot(root, root.GetType());
    }

    /// <summary>For an object that reaches no part of the case.</summary>
    public static T Read<T>(byte[] snapshot)
    {
        using var bytes = new BinaryReader(new MemoryStream(snapshot));
        return (T)new SnapshotReader(bytes).ReadRoot(counterpart: null, typeof(T));
    }
}

/// <summary>What follows in a snapshot.</summary>
internal enum Stored : byte
{
    Null,
    Text,
    PartOfCase,

    /// <summary>The number of an object that has been met before.</summary>
    Known,

    /// <summary>A value of the type that its field declares.</summary>
    Declared,

    /// <summary>The name of another type, and a value of that.</summary>
    Derived,
}
