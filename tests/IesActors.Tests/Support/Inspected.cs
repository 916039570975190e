using IesActors.Input.Documents;
using IesActors.Input.Files;
using IesActors.Input.Inspection;

namespace IesActors.Tests.Support;

/// <summary>Inspects a file, and reads what is proposed as the demand of a case.</summary>
internal sealed class Inspected
{
    /// <summary>A bar ends each line of the file.</summary>
    public Inspected(string csv, string keys = "")
    {
        var file = Cases.File("s.csv", csv.Replace('|', '\n'));
        Found = Survey(file, $"unit: MW, {keys}");
        Found.Problems.ThrowIfAny();
        var steps = Found.Coverage.Steps;
        Start = steps.Describe(0);
        Step = steps.Step;
        Entry = YamlWriter.Write(Found.Entry, inline: true).Trim()[1..^1];
        Values = SeriesOf.Read(Entry, steps.Steps, [file], Start, $"{Step.TotalSeconds} s");
    }

    public FileSurvey Found { get; }

    public string Entry { get; }

    public string Start { get; }

    public TimeSpan Step { get; }

    public double[] Values { get; }

    public static FileSurvey Survey(CaseFile file, string keys = "") =>
        new(
            (MapNode)YamlReader.ReadValue($"{{file: {file.Name}, {keys}}}", new Location("test"), new Problems()),
            new BundledFiles(new Dictionary<string, CaseFile[]> { [file.Name] = [file] })
        );

    public static string Error(string csv, string keys = "") =>
        Assert
            .Throws<InputException>(() =>
                Survey(Cases.File("s.csv", csv.Replace('|', '\n')), keys).Problems.ThrowIfAny()
            )
            .Message;
}
