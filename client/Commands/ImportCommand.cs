using System.Text;
using IesActors.Input.Documents;

namespace IesActors.Client.Commands;

internal sealed class ImportCommand : CaseCommand
{
    private readonly Option<string> _folder = CaseFolder.Option(
        "The default is the file's name, or the folder's with -case after it."
    );
    private readonly Option<string> _nomination = new("--nomination")
    {
        Description = "The .scn file of a GasLib network. The default is the one beside it.",
        HelpName = "FILE",
    };

    public ImportCommand()
        : base(
            "import",
            "Writes a PyPSA, pandapower, pandapipes, PGLib-UC, RTS-GMLC, GasLib or matgas study or network out as a case.",
            "FILE"
        )
    {
        Add(_nomination);
        Add(_folder);
    }

    protected override Task<int> Run(ParseResult arguments, CancellationToken cancel)
    {
        var path = FileOf(arguments);
        var name = Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path is "" ? "." : path)));
        var source = OpenForeign(arguments, path);
        SummaryPrinter.Warn(CaseChecks.Check(source).Warnings);

        var folder = arguments.GetValue(_folder)
            ?? (Directory.Exists(path) ? $"{name}-case" : Path.GetFileNameWithoutExtension(name));
        var files = new Dictionary<string, byte[]>();
        var document = FileReferences.Replace(source.Document, file => Place(file.Text, source, path, folder, files));
        var notes = source
            .Warnings.Prepend($"Imported from {name}, whose licence and credits apply.")
            .Select(note => $"# {note.ReplaceLineEndings(" ")}\n");
        files[CaseFolder.CaseName] = Encoding.UTF8.GetBytes(string.Concat(notes) + YamlWriter.Write(document));
        CaseFolder.Create(folder, files);
        return Task.FromResult(ExitCodes.Done);
    }

    // The reader's files go with the case. One that a --set names stays where it is.
    private static string Place(
        string file,
        CaseSource source,
        string path,
        string folder,
        Dictionary<string, byte[]> files
    )
    {
        if (source.Imported?.Files.GetValueOrDefault(file) is { } own)
        {
            files[file] = own.Bytes;
            return file;
        }

        var from = source.Imported?.Folder ?? Path.GetDirectoryName(path) ?? "";
        return Path.GetFullPath(Path.Combine(from, file));
    }

    private CaseSource OpenForeign(ParseResult arguments, string path)
    {
        string[] nomination = arguments.GetValue(_nomination) is { } flows
            ? [$"gas.nomination='{Path.GetFullPath(flows).Replace("'", "''", StringComparison.Ordinal)}'"]
            : [];
        var source = CaseSource.Open(path, [.. nomination, .. Assignments(arguments)]);
        if ((source.Imported is not null || source.IsPandapowerFile) && nomination.Length > 0)
        {
            throw new InputException(new Location("--nomination"), "It is for a GasLib network. Leave it out.");
        }

        return source.IsGasFile || source.IsPandapowerFile || source.Imported is not null
            ? source
            : throw new InputException(
                new Location(path),
                "This is neither GasLib XML nor matgas, PGLib-UC, RTS-GMLC, PyPSA, pandapower or pandapipes. "
                    + "Name a .net file, a .m file with 'mgc' tables, a .json file with 'thermal_generators' or from to_json, an .nc file, or an RTS_Data or PyPSA folder."
            );
    }
}
