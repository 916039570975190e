using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace IesActors.Input.Binding;

/// <summary>A declared key. Type has any <see cref="Nullable{T}"/> removed.</summary>
internal sealed record KeyInfo(string Name, PropertyInfo Property, Type Type, KeyAttribute Declaration, bool IsRequired)
{
    private static readonly ConcurrentDictionary<Type, KeyInfo[]> Declared = new();

    /// <summary>The keys of a settings class, its base class's first.</summary>
    public static KeyInfo[] Of(Type settings) => Declared.GetOrAdd(settings, static type =>
        {
            var keys = new List<KeyInfo>(type.BaseType is { } parent && parent != typeof(Settings) ? Of(parent) : []);
            foreach (
                var property in type.GetProperties(
                    BindingFlags.Instance | BindingFlags.Public | BindingFlags.DeclaredOnly
                )
            )
            {
                if (property.GetCustomAttribute<KeyAttribute>() is { } declaration)
                {
                    keys.Add(
                        new(
                            declaration.Spelled ?? SnakeCase(property.Name),
                            property,
                            Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType,
                            declaration,
                            property.IsDefined(typeof(RequiredMemberAttribute))
                        )
                    );
                }
            }

            return [.. keys];
        });

    public static string SnakeCase(string name) =>
        string.Concat(
            name.Select(
                (c, i) => char.IsUpper(c) && i > 0 ? $"_{char.ToLowerInvariant(c)}" : $"{char.ToLowerInvariant(c)}"
            )
        );
}
