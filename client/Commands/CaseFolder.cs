using System.Text;
using IesActors.Library.Describing;

namespace IesActors.Client.Commands;

/// <summary>Writes a new case with its files and the schema. It never writes over a file.</summary>
internal static class CaseFolder
{
    public const string CaseName = "case.yaml";

    public static Option<string> Option(string otherwise) =>
        new("--out") { Description = $"The folder for the case. {otherwise}", HelpName = "DIR" };

    /// <param name="files">By their paths within the folder.</param>
    public static void Create(string folder, Dictionary<string, byte[]> files)
    {
        var schemaLine = Encoding.UTF8.GetBytes($"# yaml-language-server: $schema={CaseSchema.FileName}\n");
        files[CaseName] = [.. schemaLine, .. files[CaseName]];
        files[CaseSchema.FileName] = Encoding.UTF8.GetBytes(CaseSchema.Write());
        if (files.Keys.Select(name => Path.Combine(folder, name)).FirstOrDefault(Path.Exists) is { } taken)
        {
            throw new InputException(new Location(taken), "This exists already. Choose another folder with --out.");
        }

        try
        {
            // Folders come first, so that one that cannot be made leaves no half of a case.
            foreach (var name in files.Keys)
            {
                Directory.CreateDirectory(Path.GetDirectoryName(Path.Combine(folder, name))!);
            }

            foreach (var (name, content) in files)
            {
                using var stream = new FileStream(Path.Combine(folder, name), FileMode.CreateNew);
                stream.Write(content);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                new Location(folder),
                $"Cannot write here: {error.Message} Choose another folder with --out."
            );
        }

        Console.WriteLine(Path.Combine(folder, CaseName));
    }
}
