using System.Reflection;

namespace IesActors.Model.Saving;

internal sealed class SnapshotReader(BinaryReader bytes)
{
    private readonly List<object> _known = [];
    private readonly HashSet<object> _filled = new(ReferenceEqualityComparer.Instance);

    public BinaryReader Bytes { get; } = bytes;

    /// <summary>Fields that can be pointed elsewhere. They come last.</summary>
    public Queue<(object Owner, FieldInfo Field)> Later { get; } = new();

    public object ReadRoot(object? counterpart, Type type)
    {
        var root = Read(counterpart, type)!;
        while (Later.TryDequeue(out var next))
        {
            // What the field held at first may be another object than it holds now, and must not be overwritten.
            next.Field.SetValue(next.Owner, Read(counterpart: null, next.Field.FieldType));
        }

        return root;
    }

    /// <summary>The counterpart is what stands in the same place of a run that has yet to start, if anything does.</summary>
    public object? Read(object? counterpart, Type declared)
    {
        var type = Nullable.GetUnderlyingType(declared) ?? declared;
        counterpart = counterpart is not null && _filled.Contains(counterpart) ? null : counterpart;
        return (Stored)Bytes.ReadByte() switch
        {
            Stored.Null => null,
            Stored.Text => Bytes.ReadString(),
            Stored.Known => _known[Bytes.ReadInt32()],
            Stored.Declared => Shape.Of(type).Read(counterpart?.GetType() == type ? counterpart : null, this),
            Stored.PartOfCase when counterpart is not null && Shape.NameOf(counterpart) == Bytes.ReadString() =>
                counterpart,
            Stored.Derived when counterpart?.GetType() is { } derived && derived.ToString() == Bytes.ReadString() =>
                Shape.Of(derived).Read(counterpart, this),
            _ => throw new NotSupportedException($"A {type.Name} was set after the start of the run."),
        };
    }

    public T ReadItem<T>(T[]? counterparts, int index) =>
        (T)Read(index < counterparts?.Length ? counterparts[index] : null, typeof(T))!;

    /// <summary>Gives an object its number. Call it before its content is read, which may refer back to it.</summary>
    public T Keep<T>(T value)
        where T : class
    {
        _known.Add(value);
        _filled.Add(value);
        return value;
    }
}
