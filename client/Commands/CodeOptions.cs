using IesActors.Input.Binding;
using IesActors.Library.Extending;

namespace IesActors.Client.Commands;

/// <summary>The options by which a user lets a command run other people's code.</summary>
internal static class CodeOptions
{
    private static readonly Option<bool> AllowCode = new("--allow-code")
    {
        Description = "Lets the case run the programs and FMUs that it names, with all your rights.",
    };
    private static readonly Option<string> AssetTypes = new(AssetTypeFolder.OptionName)
    {
        Description = AssetTypeFolder.OptionMeaning,
        HelpName = "DIR",
    };

    public static void AddPermit(Command command) => command.Add(AllowCode);

    public static void AddTypes(Command command) => command.Add(AssetTypes);

    /// <summary>A command without the option never has the permit.</summary>
    public static CodePermit PermitOf(ParseResult arguments) =>
        arguments.GetValue(AllowCode) ? CodePermit.Given : CodePermit.NotGiven;

    public static void LoadTypes(ParseResult arguments) => AssetTypeFolder.Load(arguments.GetValue(AssetTypes));
}
