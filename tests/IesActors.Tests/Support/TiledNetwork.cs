using System.Globalization;
using System.Text;

namespace IesActors.Tests.Support;

/// <summary>Islands, each of copies of a MATPOWER network whose reference buses are joined by lines.</summary>
internal static class TiledNetwork
{
    // Each copy adds this to the numbers of the buses.
    private const int Offset = 100_000;

    /// <summary>Writes the network and its case into a folder, and returns the case's path. The first step has the file's own demand.</summary>
    public static string Write(string original, int copies, int steps, string folder, int islands = 2)
    {
        var lines = File.ReadAllLines(original);
        string[][] Rows(string matrix) =>
            [
                .. lines
                    .SkipWhile(line => line != $"mpc.{matrix} = [")
                    .Skip(1)
                    .TakeWhile(line => line != "];")
                    .Select(row => row.Trim().Split('\t')),
            ];

        var reference = Rows("bus").Single(bus => bus[1] == "3")[0];
        var text = new StringBuilder("function mpc = tiled\nmpc.version = '2';\nmpc.baseMVA = 100;\n");
        foreach (var matrix in new[] { "bus", "gen", "branch" })
        {
            text.Append("mpc.").Append(matrix).AppendLine(" = [");
            for (var copy = 0; copy < islands * copies; copy++)
            {
                var isJoined = copy % copies > 0;
                foreach (var cells in Rows(matrix))
                {
                    cells[1] =
                        matrix == "branch" ? Bus(cells[1], copy)
                        : matrix == "bus" && isJoined && cells[0] == reference ? "2"
                        : cells[1];
                    cells[0] = Bus(cells[0], copy);
                    text.AppendJoin(' ', cells).AppendLine();
                }

                if (matrix == "branch" && isJoined)
                {
                    text.AppendJoin(
                        ' ',
                        Bus(reference, copy - 1),
                        Bus(reference, copy),
                        "0 0.001 0 0 0 0 0 0 1 -360 360;\n"
                    );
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

    /// <summary>Adds the network and loads of a gas case to one that was written here, with a load that changes in every step.</summary>
    public static void AddGas(string path, string gasCase, string node, int steps)
    {
        var rates = string.Join(", ", Enumerable.Range(0, steps).Select(step => 3 + (2 * Math.Sin(step))));
        File.AppendAllLines(
            path,
            [
                "",
                .. File.ReadLines(gasCase).SkipWhile(line => line != "gas:"),
                $"  swing: {{type: gas_load, node: {node}, demand: {{values: [{rates}], unit: m3/h}} }}",
            ]
        );
    }

    private static string Bus(string number, int copy) =>
        $"{int.Parse(number, CultureInfo.InvariantCulture) + (copy * Offset)}";
}
