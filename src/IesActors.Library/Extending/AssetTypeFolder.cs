using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using IesActors.Model.Assets;

namespace IesActors.Library.Extending;

/// <summary>Registers the asset types of the assemblies in a folder. Only a command's own option names one, and never a case.</summary>
internal static class AssetTypeFolder
{
    public const string OptionName = "--asset-types";
    public const string OptionMeaning = "A folder of .NET assemblies with asset types of your own, which this runs.";

    // A step has two calls, and a grain's answer is awaited for 30 s.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(12);

    /// <summary>Does nothing without a folder.</summary>
    /// <exception cref="InputException">It has no types, or one of them cannot be used.</exception>
    public static void Load(string? folder)
    {
        if (folder is null)
        {
            return;
        }

        var paths = Directory.Exists(folder)
            ? Directory.GetFiles(folder, "*.dll").Order(StringComparer.Ordinal).ToList()
            : [];
        if (paths.Where(UsesLibrary).Sum(Register) == 0)
        {
            throw new InputException(
                new Location(folder),
                "There is no assembly here with a class marked [CustomAssetType]. Name the folder into which yours was built."
            );
        }
    }

    // The folder also holds whatever the types depend on, which is loaded only when they ask for it.
    private static bool UsesLibrary(string path)
    {
        try
        {
            using var image = new PEReader(File.OpenRead(path));
            var metadata = image.HasMetadata ? image.GetMetadataReader() : null;
            return metadata?.AssemblyReferences.Any(reference =>
                    metadata.GetString(metadata.GetAssemblyReference(reference).Name)
                    == typeof(CustomAsset).Assembly.GetName().Name
                ) == true;
        }
        catch (BadImageFormatException)
        {
            return false;
        }
    }

    /// <summary>Returns how many types it has.</summary>
    private static int Register(string path)
    {
        try
        {
            var types = Assembly
                .LoadFrom(Path.GetFullPath(path))
                .GetTypes()
                .Where(type => type.IsDefined(typeof(CustomAssetTypeAttribute), inherit: false))
                .ToList();
            types.ForEach(Register);
            return types.Count;
        }
        catch (Exception error) when (error is ReflectionTypeLoadException or IOException or BadImageFormatException)
        {
            throw new InputException(
                new Location(path),
                $"This cannot be loaded: {error.Message.ReplaceLineEndings(" ").Trim()} Build it against this release."
            );
        }
        catch (ArgumentException error)
        {
            throw new InputException(new Location(path), error.Message);
        }
    }

    private static void Register(Type type)
    {
        var name = type.GetCustomAttribute<CustomAssetTypeAttribute>()!.Name;
        if (
            type.IsAbstract
            || !type.IsSubclassOf(typeof(CustomAsset))
            || type.GetConstructor([typeof(AssetKeys)]) is not { } constructor
        )
        {
            throw new ArgumentException(
                $"{type.Name} must derive from CustomAsset, and have a public constructor that takes AssetKeys."
            );
        }

        var invoker = ConstructorInvoker.Create(constructor);
        CustomAsset.Register(name, keys => (CustomAsset)invoker.Invoke(keys));
        RegisteredAsset.Patiences[name] = Patience;
        TypeBuilds.Add(name, type.Module.ModuleVersionId);
    }
}
