using IesActors.Optimization;

namespace IesActors.Tests.Committing;

/// <summary>A synthetic plant with two steps of cost, in MW, hours and $.</summary>
internal sealed record Plant(int Least, int Most, int Ramp, int StartLimit, int StopLimit, int MinUp, int MinDown)
{
    public int Cost { get; init; }

    public int NoLoad { get; init; }

    public int StartCost { get; init; }

    /// <summary>After so many hours off, a start costs twice as much.</summary>
    public int ColdAfter { get; init; }

    public int HoursBefore { get; init; }

    /// <summary>Zero if it is off.</summary>
    public int OutputBefore { get; init; }

    /// <summary>Above this output, each MWh costs 9 $ more.</summary>
    public int Knee => (Least + Most) / 2;

    public string Yaml =>
        $$$"""
            {type: thermal, bus: b, capacity: {{{Most}}} MW, min_output: {{{Least}}} MW, ramp_up: {{{Ramp}}} MW/h, ramp_down: {{{Ramp}}} MW/h,
              cost_curve: [{up_to: {{{Knee}}} MW, cost: {{{Cost}}} $/MWh}, {up_to: {{{Most}}} MW, cost: {{{Cost
                + 9}}} $/MWh}],
              commitment: {min_up: {{{MinUp}}} h, min_down: {{{MinDown}}} h, start_limit: {{{StartLimit}}} MW, stop_limit: {{{StopLimit}}} MW,
                no_load_cost: {{{NoLoad}}} $/h, start_cost: {{{StartCost}}} $, cold_starts: [{after: {{{ColdAfter}}} h, cost: {{{2
                * StartCost}}} $}],
                initial_time: {{{HoursBefore}}} h, initially_on: {{{(
                OutputBefore > 0 ? $"true, initial_output: {OutputBefore} MW" : "false"
            )}}}}}
            """;
}

/// <summary>Unit commitment in its plainest form, with one row for each rule and nothing tightened.</summary>
internal sealed class TextbookModel
{
    private const double None = double.PositiveInfinity;

    private readonly LinearProgram _program = new();
    private readonly int[] _balances;
    private readonly int[] _reserves;

    /// <summary>Power can be bought at 300 $/MWh or thrown away, and reserve may be lacking at 100 $/MWh.</summary>
    public TextbookModel(double[] demand, double reserve)
    {
        _balances = [.. demand.Select(load => _program.AddRow(load, None, Variable(None, 300)))];
        _reserves = [.. demand.Select(_ => _program.AddRow(reserve, None, Variable(None, 100)))];
    }

    public double LeastCost()
    {
        using var solver = new Solver(_program);
        solver.SetAbsoluteGap(1e-6);
        Assert.Equal(Outcome.Optimal, solver.Solve());
        return solver.Objective;
    }

    public void Add(Plant plant)
    {
        // The hours before the run are variables with one value.
        const int Past = 12;
        var on = new List<Term>();
        for (var ago = Past; ago > 0; ago--)
        {
            on.Add(Constant(plant.OutputBefore > 0 == ago <= plant.HoursBefore ? 1 : 0));
        }

        var above = Constant(Math.Max(0, plant.OutputBefore - plant.Least));
        var held = Constant(0);
        var range = plant.Most - plant.Least;
        for (var hour = 0; hour < _balances.Length; hour++)
        {
            var (was, aboveBefore, heldBefore) = (on[^1], above, held);
            var now = new Term(_program.AddColumn(0, 1, plant.NoLoad + (plant.Cost * plant.Least), 1, true), 1);
            above = Variable(range, plant.Cost);
            held = Variable(range, 0);
            _program.Put(_balances[hour], now.Column, plant.Least);
            _program.Put(_balances[hour], above.Column, 1);
            _program.Put(_reserves[hour], held.Column, 1);
            AtMost(plant.Knee - plant.Least, above, -Variable(None, 9));
            AtMost(0, above, held, -now * range);
            AtMost(plant.StartLimit - plant.Least, above, held, -was * range);
            AtMost(plant.StopLimit - plant.Least, aboveBefore, heldBefore, -now * range);
            AtMost(plant.Ramp, above, held, -aboveBefore);
            AtMost(plant.Ramp, aboveBefore, -above);
            AtMost(0, now, -was, -Variable(1, plant.StartCost));
            AtMost(0, [now, .. on[^plant.ColdAfter..].Select(state => -state), -Variable(1, plant.StartCost)]);
            for (var ago = 1; ago < plant.MinUp; ago++)
            {
                AtMost(0, on[^ago], -on[^(ago + 1)], -now);
            }

            for (var ago = 1; ago < plant.MinDown; ago++)
            {
                AtMost(1, on[^(ago + 1)], -on[^ago], now);
            }

            on.Add(now);
        }
    }

    private Term Variable(double most, double cost) => new(_program.AddColumn(0, most, cost, 1), 1);

    private Term Constant(double value) => new(_program.AddColumn(value, value, 0, 1), 1);

    private void AtMost(double most, params Term[] terms) => _program.AddRow(-None, most, terms);
}
