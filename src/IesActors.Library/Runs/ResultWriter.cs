using IesActors.Optimization;
using IesActors.Studies.Flows;
using IesActors.Studies.Flows.Outages;
using IesActors.Studies.Planning;
using IesActors.Studies.Scenarios;
using IesActors.Studies.Simulating;
using IesActors.Studies.Sizing;

namespace IesActors.Library.Runs;

/// <summary>Turns a run's journal into its files. Each of several variants gets a subfolder.</summary>
internal sealed class ResultWriter(RunFolder folder, SharedCase shared, RunRequest request) : IDisposable
{
    private readonly List<(string Variant, Summary Summary)> _finished = [];
    private readonly List<OutageResult> _outages = [];
    private IDisposable? _tables;

    /// <inheritdoc cref="IntactFlow.FallsShort"/>
    public bool FallsShort { get; private set; }

    public IReadOnlyList<(string Variant, Summary Summary)> Finished => _finished;

    /// <summary>The paths of the figures that make up the answer.</summary>
    public IEnumerable<string> Shown =>
        _finished.Count > 1
        && RunChecks.Load(shared.Variant(request.Variants[0]), request).Sections.Compare is [_, ..] chosen
            ? chosen
            : _finished.SelectMany(variant => Headlines.Of(variant.Summary)).Distinct();

    public void Take(JournalEntry entry)
    {
        if (request.Flow is not null)
        {
            _outages.AddRange(entry.Outages ?? []);
            return;
        }

        var name = request.Variants[entry.Variant];
        var system = RunChecks.Load(shared.Variant(name), request);
        folder.Subfolder = request.Variants.Length > 1 ? name : "";
        folder.Format = request.Format;
        var sizing = request.Kind == RunKind.Size ? shared.Variant(name).Sizing(request.Scenarios?.Count ?? 0) : null;
        switch (entry)
        {
            case { Chunk: { } chunk }:
                Open(() => new SimulationTables(system, folder, entry.Layout)).Write(chunk);
                break;
            case { Scenarios: { } batch }:
                Open(() => new ScenarioTable(folder, batch.Keys, request.Scenarios?.WritesParquet == true))
                    .Write(batch);
                break;
            case { Candidates: { } batch }:
                Open(() => new CandidateTable(folder, sizing!)).Write(batch);
                break;
        }

        entry.Plan?.Write(folder);
        if (entry.Policy is { } policy)
        {
            folder.Write(Policy.FileName, policy.ToJson());
        }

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
            AssetList.Write(folder, system);
            folder.Write("summary.json", summary.ToJson());
            folder.Write(Report.FileName, Report.Of(Path.Combine(folder.Staging, folder.Subfolder), Record(summary)));
            _finished.Add((name, summary));
        }
    }

    /// <summary>Puts the files in place.</summary>
    public void Close()
    {
        if (request.Flow is { } options)
        {
            var flow = FlowRun.Write(shared, options, folder, request.Command, _ => _outages);
            _finished.Add(("", flow.Summary));
            FallsShort = flow.FallsShort;
            return;
        }

        folder.Subfolder = "";
        if (_finished.Count > 1)
        {
            Comparison.Write(folder, _finished);
            var all = Comparison.Of(_finished[0].Summary.Texts["study"], request.Name, _finished);
            all.Texts["compare"] = string.Join('\n', Shown);
            folder.Write("summary.json", all.ToJson());
            folder.Write(Report.FileName, Report.Of(folder.Staging, Record(all)));
        }

        folder.Finish(Record(_finished[0].Summary));
    }

    public void Dispose()
    {
        var tables = _tables;
        _tables = null;
        tables?.Dispose();
    }

    private RunRecord Record(Summary summary) =>
        new(
            Release.Version,
            summary.Texts["study"],
            shared.Bundle.Main.Name,
            request.CaseHash,
            shared.Bundle.Assignments,
            request.Seed,
            request.Command
        );

    private T Open<T>(Func<T> create)
        where T : IDisposable => (T)(_tables ??= create());
}
