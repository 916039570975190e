using System.Reflection;

namespace IesActors.Model.Saving;

internal sealed class SnapshotWriter(BinaryWriter bytes)
{
    private readonly Dictionary<object, int> _numbers = new(ReferenceEqualityComparer.Instance);

    public BinaryWriter Bytes { get; } = bytes;

    /// <summary>Fields that can be pointed elsewhere. They come last.</summary>
    public Queue<(object Owner, FieldInfo Field)> Later { get; } = new();

    public void WriteRoot(object root)
    {
        Write(root, root.GetType());
        while (Later.TryDequeue(out var next))
        {
            Write(next.Field.GetValue(next.Owner), next.Field.FieldType);
        }
    }

    public void Write(object? value, Type declared)
    {
        if (value is null)
        {
            Mark(Stored.Null);
        }
        else if (value is string text)
        {
            Mark(Stored.Text);
            Bytes.Write(text);
        }
        else if (Shape.IsPartOfCase(value.GetType()))
        {
            Mark(Stored.PartOfCase);
            Bytes.Write(Shape.NameOf(value));
        }
        else if (_numbers.TryGetValue(value, out var number))
        {
            Mark(Stored.Known);
            Bytes.Write(number);
        }
        else
        {
            WriteNew(value, Nullable.GetUnderlyingType(declared) ?? declared);
        }
    }

    public void WriteAll<T>(IReadOnlyCollection<T> items)
    {
        Bytes.Write(items.Count);
        foreach (var item in items)
        {
            Write(item, typeof(T));
        }
    }

    private void WriteNew(object value, Type declared)
    {
        var type = value.GetType();
        if (value is not (ValueType or Delegate))
        {
            _numbers[value] = _numbers.Count;
        }

        Mark(type == declared ? Stored.Declared : Stored.Derived);
        if (type != declared)
        {
            Bytes.Write(type.ToString());
        }

        Shape.Of(type).Write(value, this);
    }

    private void Mark(Stored kind) => Bytes.Write((byte)kind);
}
