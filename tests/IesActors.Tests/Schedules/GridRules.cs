using MathNet.Numerics.LinearAlgebra;

namespace IesActors.Tests.Schedules;

/// <param name="Emergency">Its limit after the loss of another line.</param>
internal sealed record GridLine(string Name, string From, string To, double Reactance, double Limit, double Emergency);

/// <summary>Checks the balance and the lines of a DC network, by a power flow of its own from what the assets inject.</summary>
internal sealed class GridRules(List<GridLine> lines, int hours)
{
    private readonly List<string> _buses = [.. lines.SelectMany(line => new[] { line.From, line.To }).Distinct()];
    private readonly Dictionary<string, double[]> _injections = [];

    public void Inject(string bus, double[] power, double factor = 1)
    {
        _injections.TryAdd(bus, new double[hours]);
        for (var t = 0; t < hours; t++)
        {
            _injections[bus][t] += factor * power[t];
        }
    }

    public void Check(WrittenSchedule run, Verdict verdict)
    {
        var flows = Flows(lines);
        for (var t = 0; t < hours; t++)
        {
            verdict.Within(_injections.Values.Sum(power => power[t]), 0, 0, "balance", "the system", t);
            foreach (var (line, flow) in lines.Zip(flows))
            {
                verdict.Within(run["branches", line.Name, "p_from_mw"][t], flow[t], flow[t], "flow", line.Name, t);
                verdict.AtMost(Math.Abs(flow[t]), line.Limit, "line limit", line.Name, t);
            }
        }
    }

    /// <summary>For a network that stays whole after the loss of any line.</summary>
    public void CheckOutages(Verdict verdict)
    {
        foreach (var lost in lines)
        {
            var left = lines.FindAll(line => line != lost);
            foreach (var (line, flow) in left.Zip(Flows(left)))
            {
                var worst = flow.Index().MaxBy(hour => Math.Abs(hour.Item));
                verdict.AtMost(
                    Math.Abs(worst.Item),
                    line.Emergency,
                    "outage",
                    $"{line.Name} without {lost.Name}",
                    worst.Index
                );
            }
        }
    }

    // B θ = P, and a line carries its difference of angles over its reactance. A tie from the first bus to the ground fixes the angles.
    private List<double[]> Flows(List<GridLine> present)
    {
        var susceptance = Matrix<double>.Build.Dense(_buses.Count, _buses.Count);
        susceptance[0, 0] = 1;
        foreach (var line in present)
        {
            var ends = Vector<double>.Build.Dense(_buses.Count, i => _buses[i] == line.From ? 1
                : _buses[i] == line.To ? -1
                : 0);
            susceptance += ends.OuterProduct(ends) / line.Reactance;
        }

        var angles = susceptance.Solve(
            Matrix<double>.Build.Dense(_buses.Count, hours, (bus, t) =>
                _injections.GetValueOrDefault(_buses[bus])?[t] ?? 0
            )
        );
        return present.ConvertAll(line =>
            ((angles.Row(_buses.IndexOf(line.From)) - angles.Row(_buses.IndexOf(line.To))) / line.Reactance).ToArray()
        );
    }
}
