using IesActors.Input.Binding;
using IesActors.Input.Files;

namespace IesActors.Tests.Models;

internal static class Permitted
{
    public static Case Load(string yaml, params CaseFile[] files)
    {
        var source = Cases.Source(yaml, files);
        source.SeriesFiles.Permit = CodePermit.Given;
        return source.Load(Study.Simulate);
    }

    public static Simulated Simulate(string yaml, params CaseFile[] files) => new(Load(yaml, files));
}
