using IesActors.Optimization;
using IesActors.Studies.Planning;
using IesActors.Studies.Scenarios;
using IesActors.Studies.Simulating;
using IesActors.Studies.Sizing;

namespace IesActors.Client.Runs;

/// <summary>Turns a run's journal into its files. Each of several variants gets a subfolder.</summary>
internal sealed class ResultWriter(RunFolder folder, SharedCase shared, RunRequest request) : IDisposable
{
    private readonly List<(string Variant, Summary Summary)> _finished = [];
    private IDisposable? _tables;

    public void Take(JournalEntry entry)
    {
        var name = request.Variants[entry.Variant];
        var system = RunChecks.Load(shared.Variant(name), request);
        folder.Subfolder = request.Variants.Length > 1 ? name : "";
        var sizing = request.Kind == RunKind.Size ? shared.Variant(name).Sizing(request.Scenarios?.Count ?? 0) : null;
        switch (entry)
        {
            case { Chunk: { } chunk }:
                Open(() => new SimulationTables(system, folder)).Write(chunk);
                break;
            case { Scenarios: { } batch }:
                Open(() => new ScenarioTable(folder, batch.Keys, request.Scenarios!.WritesParquet)).Write(batch);
                break;
            case { Candidates: { } batch }:
                Open(() => new CandidateTable(folder, sizing!)).Write(batch);
                break;
        }

        entry.Plan?.Write(folder);
        if (entry.Summary is { } summary)
        {
            Dispose();
            if (request.Plan.WritesMps)
            {
                Mps.Write(new WholeHorizon(system).Program.WithBinaries(), folder.Create("model.mps"));
            }

            if (sizing is not null)
            {
                BestCase.Write(folder, sizing, Sizer.DesignIn(summary, sizing)!);
            }

            summary.Tables.ForEach(table => table.Write(folder));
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
        var tables = _tables;
        _tables = null;
        tables?.Dispose();
    }

    private T Open<T>(Func<T> create)
        where T : IDisposable => (T)(_tables ??= create());
}
