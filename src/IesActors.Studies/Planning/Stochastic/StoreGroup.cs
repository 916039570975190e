namespace IesActors.Studies.Planning.Stochastic;

/// <summary>
/// What a stage can do for a group of stores, in its worst outcome: the most that it can add to them, the least that they must bring
/// to meet the stage's own minimum, and their lowest minimum and lowest maximum at its end. Kept is the share that a standing loss leaves.
/// </summary>
internal sealed record GroupLimits(double Gain, double Need, double Least, double Room, double Kept, double Initial);

/// <summary>A store and all that flow into it. What passes between them cancels in the sum of their balances.</summary>
internal sealed class StoreGroup
{
    private readonly StateLink[] _states;
    private readonly int[] _balances;
    private readonly Term[] _flows;

    private StoreGroup(StageModel model, int[] balances, ILookup<int, Entry> entries)
    {
        _balances = balances;
        _states = [.. model.States.Where(state => balances.Contains(state.Balance))];
        _flows =
        [
            .. balances
                .SelectMany(row => entries[row])
                .Where(entry => !_states.Any(state => entry.Column == state.Before || entry.Column == state.After))
                .GroupBy(entry => entry.Column, (column, same) => new Term(column, same.Sum(entry => entry.Value)))
                .Where(flow => flow.Value != 0),
        ];
    }

    /// <summary>The sum of their levels at the stage's end.</summary>
    public Term[] Level => Array.ConvertAll(_states, state => new Term(state.After, 1));

    /// <summary>One for each state of the stage.</summary>
    public static StoreGroup[] Of(Case system, StageModel model, LinearProgram program)
    {
        var stores = model.SoftRows.FindAll(soft => soft.Kind == SoftKind.Store);
        var rows = stores.Select(store => store.Row).ToHashSet();
        var entries = program.Entries.ToArray().Where(entry => rows.Contains(entry.Row)).ToLookup(entry => entry.Row);
        bool Reaches(string? from, string to) =>
            from is not null && (from == to || Reaches(system.Store(from).Downstream, to));

        return
        [
            .. model
                .States.Select(state => stores.Find(store => store.Row == state.Balance).Name)
                .Select(name => stores.Where(store => Reaches(store.Name, name)).Select(store => store.Row))
                .Select(balances => new StoreGroup(model, [.. balances], entries)),
        ];
    }

    /// <summary>Each flow is taken at its most helpful bound, so no decision gains more.</summary>
    public GroupLimits Limits(StageModel[] outcomes, double[] chances)
    {
        var limits = new GroupLimits(
            Gain: double.PositiveInfinity,
            Need: double.NegativeInfinity,
            Least: double.PositiveInfinity,
            Room: outcomes.Min(outcome => _states.Sum(state => outcome.Program.Columns[state.After].Upper)),
            Kept: _states.Max(state => state.Kept),
            Initial: _states.Sum(state => state.Initial)
        );

        // An outcome without a chance is still solved, so it needs the room, but nothing is kept back for it.
        foreach (var program in outcomes.Where((_, k) => chances[k] > 0).Select(outcome => outcome.Program))
        {
            double Most(Term flow) =>
                flow.Column >= program.Columns.Length ? double.PositiveInfinity
                : flow.Value > 0 ? flow.Value * program.Columns[flow.Column].Upper
                : flow.Value * program.Columns[flow.Column].Lower;

            var gain = _flows.Sum(Most) - _balances.Sum(row => program.Rows[row].Lower);
            var least = _states.Sum(state => program.Columns[state.After].Lower);
            limits = limits with
            {
                Gain = Math.Min(limits.Gain, gain),
                Need = Math.Max(limits.Need, least - gain),
                Least = Math.Min(limits.Least, least),
            };
        }

        return limits;
    }
}
