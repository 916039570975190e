using System.Reflection;
using System.Runtime.CompilerServices;

namespace IesActors.Model.Saving;

/// <summary>A class or struct, stored field by field.</summary>
internal sealed class FieldsShape : Shape
{
    private readonly Type _type;
    private readonly FieldInfo[] _fields;

    // These wait until all other objects have been met, each in the field that owns it, where it has a counterpart.
    private readonly FieldInfo[] _pointers;
    private readonly bool _needsCounterpart;

    public FieldsShape(Type type)
    {
        _type = type;
        var all = new List<FieldInfo>();
        for (var level = type; level is not null; level = level.BaseType)
        {
            all.AddRange(level.GetFields(OwnFields).OrderBy(field => field.MetadataToken));
        }

        var saved = all.FindAll(field => !field.IsDefined(typeof(NotSavedAttribute)));
        _pointers = [.. saved.Where(field => !type.IsValueType && MayBeReassigned(field) && !IsPlain(field.FieldType))];
        _fields = [.. saved.Except(_pointers)];
        _needsCounterpart = saved.Count < all.Count || type.IsAssignableTo(typeof(IMakesParts));
        if (saved.Find(field => IsPartOfCase(field.FieldType) && MayBeReassigned(field)) is { } moving)
        {
            throw new NotSupportedException($"{type.Name}.{moving.Name} may come to name another part of the case.");
        }
    }

    public override void Write(object value, SnapshotWriter writer)
    {
        if (value is IMakesParts maker)
        {
            writer.WriteAll(maker.MadeAt);
        }

        foreach (var field in _fields)
        {
            writer.Write(field.GetValue(value), field.FieldType);
        }

        foreach (var field in _pointers)
        {
            writer.Later.Enqueue((value, field));
        }
    }

    public override object Read(object? counterpart, SnapshotReader reader)
    {
        if (counterpart is null && _needsCounterpart)
        {
            throw new NotSupportedException($"A {_type.Name} was made after the start of the run.");
        }

        for (var left = counterpart is IMakesParts ? reader.Bytes.ReadInt32() : 0; left > 0; left--)
        {
            ((IMakesParts)counterpart!).MakeAt(reader.ReadItem<int>(counterparts: null, 0));
        }

        var value = counterpart ?? RuntimeHelpers.GetUninitializedObject(_type);
        _ = _type.IsValueType ? value : reader.Keep(value);
        foreach (var field in _fields)
        {
            field.SetValue(value, reader.Read(MayBeReassigned(field) ? null : field.GetValue(value), field.FieldType));
        }

        foreach (var field in _pointers)
        {
            reader.Later.Enqueue((value, field));
        }

        return value;
    }

    // The compiler does not mark the parameters that a primary constructor or a lambda captures as read-only. Nor does a tuple its items.
    private static bool MayBeReassigned(FieldInfo field) =>
        !field.IsInitOnly
        && !field.Name.EndsWith(">P", StringComparison.Ordinal)
        && !field.DeclaringType!.IsAssignableTo(typeof(ITuple))
        && !field.DeclaringType.IsDefined(typeof(CompilerGeneratedAttribute));
}
