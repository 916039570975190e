using System.Text;
using IesActors.Library.Describing;

namespace IesActors.Client.Commands;

/// <summary>The commands that start a case. None writes over a file.</summary>
internal static class NewCaseCommands
{
    private const string Examples = "examples/";

    public static Command New()
    {
        var files = typeof(NewCaseCommands)
            .Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(Examples, StringComparison.Ordinal))
            .ToLookup(name => name.Split('/', '\\')[1]);
        var names = files.Select(group => group.Key).Order(StringComparer.Ordinal).ToList();
        var example = new Argument<string>("EXAMPLE")
        {
            Description = $"One of: {string.Join(", ", names)}.",
            DefaultValueFactory = _ => "starter",
        };
        var (place, folder) = (
            new Argument<string>("DIR") { Description = "The same as --out.", Arity = ArgumentArity.ZeroOrOne },
            CaseFolder.Option("The default is the example's name.")
        );
        var command = new Command("new", "Starts a case from an example.") { example, place, folder };
        command.SetAction(arguments =>
        {
            var name = arguments.GetRequiredValue(example);
            CaseFolder.Create(
                arguments.GetValue(folder) ?? arguments.GetValue(place) ?? name,
                files.Contains(name)
                    ? files[name].ToDictionary(resource => resource.Split('/', '\\')[^1], Read)
                    : throw new InputException(
                        new Location("new"),
                        $"There is no example {Spelling.Quote(name)}. {Spelling.Suggest(name, names)} A folder's name comes after the example's."
                    )
            );
        });
        return command;
    }

    public static Command Schema()
    {
        var command = new Command("schema", "Prints the JSON Schema of a case, for completion in an editor.");
        command.SetAction(_ => Console.Write(CaseSchema.Write()));
        return command;
    }

    private static byte[] Read(string resource)
    {
        using var reader = new StreamReader(typeof(NewCaseCommands).Assembly.GetManifestResourceStream(resource)!);
        return Encoding.UTF8.GetBytes(reader.ReadToEnd());
    }
}
