using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using IesActors.Model.Grids;
using IesActors.Networks.Gas;
using IesActors.Networks.Power;
using IesActors.Networks.Sparse;

namespace IesActors.Model.Saving;

/// <summary>How a <see cref="Snapshot"/> stores the values of one type.</summary>
internal abstract class Shape
{
    protected const BindingFlags OwnFields =
        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    // A run never changes these, and shares them with other runs.
    private static readonly Type[] PartsOfCase =
    [
        typeof(Case),
        typeof(Settings),
        typeof(Series),
        typeof(PowerSystem),
        typeof(GasSystem),
        typeof(PowerNetwork),
        typeof(GasNetwork),
        typeof(SparsePattern),
        typeof(Outputs),
    ];

    private static readonly Type[] Collections =
    [
        typeof(List<>),
        typeof(Queue<>),
        typeof(HashSet<>),
        typeof(SortedSet<>),
        typeof(Dictionary<,>),
    ];

    private static readonly ConcurrentDictionary<Type, Shape> Known = new();

    /// <exception cref="NotSupportedException">Values of the type may have state that no field shows.</exception>
    public static Shape Of(Type type) => Known.GetOrAdd(type, Choose);

    public static bool IsPartOfCase(Type type) => Array.Exists(PartsOfCase, part => part.IsAssignableFrom(type));

    /// <summary>Enough to notice that a list has come to hold another part of the case than it began with.</summary>
    public static string NameOf(object partOfCase) =>
        partOfCase switch
        {
            Settings settings => settings.Path,
            Series series => $"{series.Length} {series.Min} {series.Max}",
            _ => "",
        };

    /// <summary>Numbers and structs of numbers, whose bytes say all.</summary>
    public static bool IsPlain(Type type) =>
        type.IsPrimitive
            ? type != typeof(nint) && type != typeof(nuint)
            : type.IsValueType && Array.TrueForAll(type.GetFields(OwnFields), field => IsPlain(field.FieldType));

    public abstract void Write(object value, SnapshotWriter writer);

    /// <summary>Fills the counterpart where it can, so that whatever refers to that sees the state too.</summary>
    public abstract object Read(object? counterpart, SnapshotReader reader);

    private static Shape Choose(Type type)
    {
        static Shape Make(Type shape, params Type[] arguments) =>
            (Shape)Activator.CreateInstance(shape.MakeGenericType(arguments))!;

        var generic = type.IsGenericType ? type.GetGenericTypeDefinition() : null;
        if (IsPlain(type))
        {
            return Make(typeof(PlainShape<>), type);
        }

        if (type.IsSZArray && type.GetElementType() is { } element)
        {
            return Make(IsPlain(element) ? typeof(PlainArrayShape<>) : typeof(ArrayShape<>), element);
        }

        if (Collections.Contains(generic))
        {
            var item = type.GetInterface(typeof(IReadOnlyCollection<>).Name)!.GenericTypeArguments[0];
            return Make(typeof(CollectionShape<,>), type, item);
        }

        if (type.IsSubclassOf(typeof(Delegate)))
        {
            return new DelegateShape();
        }

        var isPair = generic == typeof(KeyValuePair<,>) || type.IsAssignableTo(typeof(ITuple));
        return isPair || IsOurs(type)
            ? new FieldsShape(type)
            : throw new NotSupportedException($"A {type.Name} cannot be saved.");
    }

    // Other people's types, and those that they derive from our public ones, may keep their state anywhere.
    private static bool IsOurs(Type type) =>
        type.Assembly.GetName().Name!.StartsWith(nameof(IesActors), StringComparison.Ordinal)
        && !type.IsVisible
        && (type.BaseType == typeof(object) || type.IsValueType || IsOurs(type.BaseType!));

    private static T[] ArrayFor<T>(object? counterpart, SnapshotReader reader)
    {
        var length = reader.Bytes.ReadInt32();
        return reader.Keep(counterpart is T[] own && own.Length == length ? own : new T[length]);
    }

    private sealed class PlainShape<T> : Shape
        where T : struct
    {
        public override void Write(object value, SnapshotWriter writer) => writer.Bytes.Write(BytesOf([(T)value]));

        public override object Read(object? counterpart, SnapshotReader reader)
        {
            var value = new T[1];
            reader.Bytes.ReadExactly(BytesOf(value));
            return value[0];
        }

        private static Span<byte> BytesOf(T[] values) => MemoryMarshal.AsBytes(values.AsSpan());
    }

    private sealed class PlainArrayShape<T> : Shape
    {
        public override void Write(object value, SnapshotWriter writer)
        {
            writer.Bytes.Write(((T[])value).Length);
            writer.Bytes.Write(BytesOf((T[])value));
        }

        public override object Read(object? counterpart, SnapshotReader reader)
        {
            var values = ArrayFor<T>(counterpart, reader);
            reader.Bytes.ReadExactly(BytesOf(values));
            return values;
        }

        private static Span<byte> BytesOf(T[] values) =>
            MemoryMarshal.CreateSpan(
                ref MemoryMarshal.GetArrayDataReference((Array)values),
                values.Length * Unsafe.SizeOf<T>()
            );
    }

    private sealed class ArrayShape<T> : Shape
    {
        public override void Write(object value, SnapshotWriter writer) => writer.WriteAll((T[])value);

        public override object Read(object? counterpart, SnapshotReader reader)
        {
            var items = ArrayFor<T>(counterpart, reader);
            for (var i = 0; i < items.Length; i++)
            {
                items[i] = reader.ReadItem((T[]?)counterpart, i);
            }

            return items;
        }
    }

    // The items are added again, since hash codes differ from process to process, and to a new collection, since runs may share the old.
    private sealed class CollectionShape<TCollection, T> : Shape
        where TCollection : class, IReadOnlyCollection<T>, new()
    {
        private readonly PropertyInfo? _comparer = typeof(TCollection).GetProperty(nameof(HashSet<>.Comparer));

        public override void Write(object value, SnapshotWriter writer) => writer.WriteAll((TCollection)value);

        public override object Read(object? counterpart, SnapshotReader reader)
        {
            var items = reader.Keep(
                counterpart is null || _comparer is null
                    ? new TCollection()
                    : (TCollection)Activator.CreateInstance(typeof(TCollection), _comparer.GetValue(counterpart))!
            );
            var counterparts = ((TCollection?)counterpart)?.ToArray();
            Action<T> add = items is Queue<T> queue ? queue.Enqueue : ((ICollection<T>)items).Add;
            var count = reader.Bytes.ReadInt32();
            for (var i = 0; i < count; i++)
            {
                add(reader.ReadItem(counterparts, i));
            }

            return items;
        }
    }

    // What a lambda has captured is state like any other.
    private sealed class DelegateShape : Shape
    {
        public override void Write(object value, SnapshotWriter writer)
        {
            var action = (Delegate)value;
            writer.Bytes.Write(action.Method.MetadataToken);
            writer.Write(action.Target, typeof(object));
        }

        public override object Read(object? counterpart, SnapshotReader reader)
        {
            if (counterpart is not Delegate action || action.Method.MetadataToken != reader.Bytes.ReadInt32())
            {
                throw new NotSupportedException("A delegate has changed since the start of the run.");
            }

            return ReferenceEquals(reader.Read(action.Target, typeof(object)), action.Target)
                ? action
                : throw new NotSupportedException("A delegate has another target than at the start of the run.");
        }
    }
}
