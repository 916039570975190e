using IesActors.Input.Documents;

namespace IesActors.Studies.Sizing;

/// <summary>Writes a design as best.yaml, with copies of its data files, so that it runs wherever the folder goes.</summary>
internal sealed class BestCase(RunFolder folder, CaseSource source)
{
    private const string Inputs = "inputs";

    private readonly Dictionary<string, string> _copied = [];

    /// <summary>Whether a file of a run is such a copy.</summary>
    public static bool IsInput(string file) =>
        file.Split('/') is [.., Inputs, var number, _] && number.All(char.IsAsciiDigit);

    public static void Write(RunFolder folder, SizingProblem problem, double[] design) =>
        folder.Write(
            "best.yaml",
            YamlWriter.Write(
                new BestCase(folder, problem.Source).Relocate(
                    problem.Document(design).Without("size", "variants", "compare")
                )
            )
        );

    private Node Relocate(Node node) => FileReferences.Replace(node, Copy);

    // Joined files are numbered, which keeps their order and tells equal names apart.
    private string Copy(ScalarNode pattern)
    {
        if (!_copied.TryGetValue(pattern.Text, out var path))
        {
            var (files, into) = (
                source.SeriesFiles.Files.Open(pattern.Text, pattern.Where),
                $"{Inputs}/{_copied.Count + 1}"
            );
            foreach (var (i, file) in files.Index())
            {
                path = $"{into}/{(files.Count > 1 ? $"{i + 1:00000}-" : "")}{file.Name.Split('/', '\\')[^1]}";
                folder.Write(path, file.Bytes);
            }

            _copied[pattern.Text] = path = files.Count > 1 ? $"{into}/*" : path!;
        }

        return path;
    }
}
