using IesActors.Optimization;
using IesActors.Studies.Planning;
using IesActors.Studies.Simulating;

namespace IesActors.Client.Runs;

/// <summary>Turns a run's journal into its files. Each of several variants gets a subfolder.</summary>
internal sealed class ResultWriter(RunFolder folder, SharedCase shared, RunRequest request) : IDisposable
{
    private readonly List<(string Variant, Summary Summary)> _finished = [];
    private SimulationTables? _steps;

    public void Take(JournalEntry entry)
    {
        var name = request.Variants[entry.Variant];
        var system = RunChecks.Load(shared.Variant(name), request);
        folder.Subfolder = request.Variants.Length > 1 ? name : "";
        if (entry.Chunk is { } chunk)
        {
            (_steps ??= new SimulationTables(system, folder)).Write(chunk);
        }

        entry.Plan?.Write(folder);
        if (entry.Summary is { } summary)
        {
            Dispose();
            if (request.Plan.WritesMps)
            {
                Mps.Write(new WholeHorizon(system).Program.WithBinaries(), folder.Create("model.mps"));
            }

            folder.Write("summary.json", summary.ToJson());
            _finished.Add((name, summary));
        }
    }

    /// <summary>Puts the files in place.</summary>
    public void Close()
    {
        folder.Subfolder = "";
        if (_finished.Count > 1)
        {
            Comparison.Write(folder, _finished);
            folder.Write("summary.json", Comparison.Of(_finished[0].Summary.Texts["study"], request.Name, _finished).ToJson());
        }

        var bundle = shared.Source.Bundle();
        folder.Finish(new RunRecord(Release.Version, _finished[0].Summary.Texts["study"], bundle.Main.Name, request.CaseHash, bundle.Assignments, request.Seed, request.Command));
    }

    /// <summary>Prints the answer, and returns the exit code.</summary>
    public int Show()
    {
        var chosen = _finished.Count > 1 ? RunChecks.Load(shared.Variant(request.Variants[0]), request).Sections.Compare : [];
        SummaryPrinter.Print(_finished, chosen.Length > 0 ? chosen : _finished.SelectMany(variant => Headlines.Of(variant.Summary)).Distinct(), folder.Path);
        return _finished.Any(variant => variant.Summary.Texts.GetValueOrDefault("stopped") == "interrupted") ? ExitCodes.Interrupted : ExitCodes.Done;
    }

    public void Dispose()
    {
        var steps = _steps;
        _steps = null;
        steps?.Dispose();
    }
}
