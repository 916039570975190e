namespace IesActors.Model.Saving;

/// <summary>A <see cref="Snapshot"/> leaves this field as its constructor made it. No later result may depend on what it held.</summary>
/// <remarks>Nor may the constructor point it at a collection that is saved, since those are replaced.</remarks>
[AttributeUsage(AttributeTargets.Field)]
internal sealed class NotSavedAttribute : Attribute;
