using IesActors.Input.Files;
using IesActors.Input.Importing.Pandas;

namespace IesActors.Input.Importing.Pandapower;

/// <summary>A pandapower network as the keys of a case.</summary>
/// <param name="Case">Its buses, lines and assets, and what was simplified.</param>
/// <param name="Loads">The assets that stand for consumers.</param>
/// <param name="JoinedBuses">For each bus that closed switches make part of another, the name of that one.</param>
internal sealed record PandapowerNetwork(
    ImportedCase Case,
    IReadOnlySet<string> Loads,
    IReadOnlyDictionary<string, string> JoinedBuses
);

/// <summary>Reads a file of pandapower 2 or 3, so that its flow is the one that <c>runpp</c> gives.</summary>
internal static class PandapowerReader
{
    // Measurements, groups and relays play no part in a flow. The curves count only through columns that are refused.
    private static readonly string[] Harmless =
    [
        "measurement",
        "group",
        "protection",
        "output_writer",
        "characteristic",
        "trafo_characteristic_table",
        "trafo_characteristic_spline",
        "shunt_characteristic_table",
        "shunt_characteristic_spline",
        "q_capability_curve_table",
        "q_capability_characteristic",
    ];

    public static PandapowerNetwork Read(CaseFile source)
    {
        var file = new PandaFile(source);
        var target = new ImportedCase(source.Name);
        var problems = new Problems();
        var options = new PandapowerOptions(file, target);
        var buses = new PandapowerBuses(file, problems);
        problems.ThrowIfAny();

        var branches = new PandapowerBranches(file, options, buses, target);
        branches.Read(problems);
        var assets = new PandapowerAssets(file, options, buses, branches, target);
        assets.Read(problems);
        var unread = file.RefuseUnread(Harmless.Contains, problems);
        problems.ThrowIfAny();

        buses.AddTo(target);
        if (options.KeepsReactiveLimits)
        {
            target.Sections.Add("power", new KeyList(file.Whole).Add("reactive_limits", "true"));
        }

        unread.AddRange(file.Values.Keys.Where(key => key == "profiles"));
        if (unread.Count > 0)
        {
            target.Note(file.Whole, "These tables play no part in a power flow, and are not read", unread);
        }

        return new(target, assets.Loads, buses.Joined);
    }
}
