using System.Globalization;
using System.Text;

namespace IesActors.Tests.Support;

/// <summary>Copies of a MATPOWER network side by side, each an island.</summary>
internal static class TiledNetwork
{
    /// <summary>Each copy adds this to the numbers of the buses.</summary>
    public const int Offset = 100_000;

    /// <summary>Writes the network and its case into a folder, and returns the case's path. The first step has the file's own demand.</summary>
    public static string Write(string original, int copies, int steps, string folder)
    {
        var lines = File.ReadAllLines(original);
        var text = new StringBuilder("function mpc = tiled\nmpc.version = '2';\nmpc.baseMVA = 100;\n");
        foreach (var (matrix, busColumns) in new[] { ("bus", 1), ("gen", 1), ("branch", 2) })
        {
            var rows = lines.SkipWhile(line => line != $"mpc.{matrix} = [").Skip(1).TakeWhile(line => line != "];");
            text.Append("mpc.").Append(matrix).AppendLine(" = [");
            for (var copy = 0; copy < copies; copy++)
            {
                foreach (var cells in rows.Select(row => row.Trim().Split('\t')))
                {
                    var buses = cells[..busColumns]
                        .Select(bus => int.Parse(bus, CultureInfo.InvariantCulture) + (copy * Offset));
                    text.AppendJoin(' ', buses).Append(' ').AppendJoin(' ', cells[busColumns..]).AppendLine();
                }
            }

            text.AppendLine("];");
        }

        var scales = string.Join(", ", Enumerable.Range(0, steps).Select(step => 1 + (0.005 * Math.Sin(step))));
        var path = Path.Combine(folder, "case.yaml");
        File.WriteAllText(Path.Combine(folder, "tiled.m"), text.ToString());
        File.WriteAllText(
            path,
            $$"""
            format: 1
            time: {start: 2026-01-01T00:00Z, step: 1 h, steps: {{steps}}}
            power: {file: tiled.m, load_scale: {values: [{{scales}}]} }
            """
        );
        return path;
    }
}
