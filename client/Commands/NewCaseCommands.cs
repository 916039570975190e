using System.Text;
using IesActors.Input.Documents;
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
            FolderOption("The default is the example's name.")
        );
        var command = new Command("new", "Starts a case from an example.") { example, place, folder };
        command.SetAction(arguments =>
        {
            var name = arguments.GetRequiredValue(example);
            Create(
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

    public static Command Import()
    {
        var (file, folder) = (new Argument<string>("FILE"), FolderOption("The default is the file's name."));
        var nomination = new Option<string>("--nomination")
        {
            Description = "The .scn file of a GasLib network. The default is the one beside it.",
            HelpName = "FILE",
        };
        var command = new Command("import", "Writes a GasLib or matgas network out as a case.")
        {
            file,
            nomination,
            folder,
        };
        command.SetAction(arguments =>
        {
            var path = arguments.GetRequiredValue(file);
            var source = CaseSource.Open(
                path,
                arguments.GetValue(nomination) is { } flows
                    ? [$"gas.nomination='{Path.GetFullPath(flows).Replace("'", "''", StringComparison.Ordinal)}'"]
                    : []
            );
            if (!source.IsGasFile)
            {
                throw new InputException(
                    new Location(path),
                    "This is neither GasLib XML nor matgas. Name a .net file, or a .m file with 'mgc' tables."
                );
            }

            SummaryPrinter.Warn(CaseChecks.Check(source).Warnings);
            var notes = string.Concat(
                source
                    .Warnings.Prepend($"Imported from {Path.GetFileName(path)}, whose licence and credits apply.")
                    .Select(note => $"# {note.ReplaceLineEndings(" ")}\n")
            );
            Create(
                arguments.GetValue(folder) ?? Path.GetFileNameWithoutExtension(path),
                new() { ["case.yaml"] = notes + YamlWriter.Write(source.Document) }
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

    private static Option<string> FolderOption(string otherwise) =>
        new("--out") { Description = $"The folder for the case. {otherwise}", HelpName = "DIR" };

    private static string Read(string resource)
    {
        using var reader = new StreamReader(typeof(NewCaseCommands).Assembly.GetManifestResourceStream(resource)!);
        return reader.ReadToEnd();
    }

    private static void Create(string folder, Dictionary<string, string> files)
    {
        (files["case.yaml"], files[CaseSchema.FileName]) = (
            $"# yaml-language-server: $schema={CaseSchema.FileName}\n{files["case.yaml"]}",
            CaseSchema.Write()
        );
        if (files.Keys.Select(name => Path.Combine(folder, name)).FirstOrDefault(Path.Exists) is { } taken)
        {
            throw new InputException(new Location(taken), "This exists already. Choose another folder with --out.");
        }

        try
        {
            Directory.CreateDirectory(folder);
            foreach (var (name, text) in files)
            {
                using var stream = new FileStream(Path.Combine(folder, name), FileMode.CreateNew);
                stream.Write(Encoding.UTF8.GetBytes(text));
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                new Location(folder),
                $"Cannot write here: {error.Message} Choose another folder with --out."
            );
        }

        Console.WriteLine(Path.Combine(folder, "case.yaml"));
    }
}
