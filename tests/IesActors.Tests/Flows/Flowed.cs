namespace IesActors.Tests.Flows;

/// <summary>A run of <c>ies flow</c> in a folder of its own.</summary>
internal sealed class Flowed : IDisposable
{
    private readonly Scratch _scratch = new();

    /// <summary>The input is a path, or the text of a MATPOWER file or of a case.</summary>
    public Flowed(string input, string flags, int exitCode = 0)
    {
        var path = !input.Contains('\n')
            ? input
            : _scratch.Write(input.Contains("mpc.") ? "grid.m" : "case.yaml", input);
        string[] options = flags.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        Process = Child.Ies(["flow", path, .. options, "--out", Folder]).Exits(exitCode);
    }

    public Child Process { get; }

    public string Folder => _scratch["out"];

    public double this[string figure] => ResultFiles.Figure(Folder, figure);

    /// <summary>A file with one table on each line: buses on line 3, generators on 4, branches on 5 and costs on 6.</summary>
    public static string Matpower(string buses, string generators, string branches, string costs = null) =>
        $"""
            function mpc = grid
            mpc.baseMVA = 100;
            mpc.bus = [{buses}];
            mpc.gen = [{generators}];
            mpc.branch = [{branches}];
            {(costs is null ? "" : $"mpc.gencost = [{costs}];")}
            """;

    public static string Bus(int number, int type, double demand = 0, double reactive = 0) =>
        $"{number} {type} {demand} {reactive} 0 0 1 1 0 110 1 1.1 0.9;";

    public static string Generator(int bus, double most, double least = 0, double output = 0) =>
        $"{bus} {output} 0 900 -900 1 100 1 {most} {least};";

    public static string Line(
        int from,
        int to,
        double rating = 0,
        double emergency = 0,
        double r = 0,
        double x = 0.1,
        double angle = 360
    ) => $"{from} {to} {r} {x} 0 {rating} 0 {emergency} 0 0 1 {-angle} {angle};";

    public List<Dictionary<string, string>> Rows(string table) =>
        ResultFiles.Rows(Path.Combine(Folder, table + ".csv"));

    public double[] Column(string table, string column) => [.. Rows(table).Select(row => row.Number(column))];

    public Dictionary<string, string> Outage(string name) => Rows("outages").Single(row => row["outage"] == name);

    public void Dispose() => _scratch.Dispose();
}
