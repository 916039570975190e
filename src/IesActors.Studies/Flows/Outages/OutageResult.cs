using IesActors.Input.Binding;

namespace IesActors.Studies.Flows.Outages;

/// <summary>An outage has the first of these that applies.</summary>
internal enum OutageStatus
{
    NoSolution,
    Split,
    Shortage,
    Curtailment,
    Violations,
    Harmless,
}

/// <summary>An outage, judged against the intact system.</summary>
internal sealed record OutageResult(Outage Outage, OutageStatus Status)
{
    /// <summary>In MW or m³/h. A smaller change is the rounding of two solves.</summary>
    public const double LeastChange = 1e-3;

    // A limit that the intact system breaks counts only if its excess grows by this much.
    private const double LeastWorsening = 0.01;

    /// <summary>Null if there is no solution. Its broken limits are those that the outage causes or worsens, the worst first.</summary>
    public OutageState? State { get; init; }

    /// <summary>The sum of what the outage adds to the excesses over all limits.</summary>
    public double Severity { get; init; } = double.NaN;

    /// <summary>The worst of what happens, in words.</summary>
    public string Note { get; init; } = "";

    public static string Word(OutageStatus status) => KeyInfo.SnakeCase(status.ToString());

    public static OutageResult Failed(Outage outage, string[] cutOff, NoSolutionException failure) =>
        new(outage, OutageStatus.NoSolution)
        {
            Note = Join(Describe(outage, cutOff), failure.Message.ReplaceLineEndings(" ")),
        };

    public static OutageResult Of(Outage outage, string[] cutOff, OutageState state, OutageState intact)
    {
        var splits = cutOff.Length > 0;
        var before = intact.Broken.ToLookup(limit => (limit.Kind, limit.Element), limit => limit.Excess);
        double Added(BrokenLimit limit) => limit.Excess - before[(limit.Kind, limit.Element)].FirstOrDefault();
        var caused = state
            .Broken.Where(limit => !before.Contains((limit.Kind, limit.Element)) || Added(limit) > LeastWorsening)
            .OrderByDescending(Added)
            .ToList();
        var lacksPower = state.Unserved > intact.Unserved + LeastChange;
        var lacksGas = state.GasShortage > intact.GasShortage + LeastChange;

        // A gas plant also falls when a lost line lowers the losses that it covered.
        var starves = state.GasPlantLoss > LeastChange && (splits || !outage.IsElectric);
        var stopsPowerToGas = state.PowerToGasLoss > LeastChange;
        string?[] notes =
        [
            Describe(outage, cutOff),
            lacksPower ? $"{Show(state.Unserved)} MW unserved" : null,
            lacksGas ? $"{Show(state.GasShortage)} m3/h of gas undelivered" : null,
            starves ? $"gas plants lose {Show(state.GasPlantLoss)} MW" : null,
            stopsPowerToGas ? $"power-to-gas loses {Show(state.PowerToGasLoss)} m3/h" : null,
            caused.FirstOrDefault()?.Describe(),
            state.UncheckedPipes > intact.UncheckedPipes
                ? $"no held pressure checks the flow in {state.UncheckedPipes} pipe(s)"
                : null,
        ];
        var status =
            splits ? OutageStatus.Split
            : lacksPower || lacksGas ? OutageStatus.Shortage
            : starves || stopsPowerToGas ? OutageStatus.Curtailment
            : caused.Count > 0 ? OutageStatus.Violations
            : OutageStatus.Harmless;
        return new(outage, status)
        {
            State = state with { Broken = caused },
            Severity = caused.Sum(Added),
            Note = Join(notes),
        };
    }

    /// <summary>The worst first. Equals keep their order, and rounding decides nothing.</summary>
    public static List<OutageResult> Rank(IEnumerable<OutageResult> results)
    {
        static double Size(double? figure) => Math.Round((figure ?? 0) / LeastChange);
        return
        [
            .. results
                .OrderBy(result => result.State is not null)
                .ThenBy(result => result.Status == OutageStatus.Harmless)
                .ThenByDescending(result => Size(result.State?.Unserved))
                .ThenByDescending(result => Size(result.State?.GasShortage))
                .ThenByDescending(result => Size(1000 * result.Severity))
                .ThenByDescending(result =>
                    result.Status == OutageStatus.Harmless ? 0 : Size(result.State?.GasPlantLoss)
                )
                .ThenByDescending(result => Size(result.State?.PowerToGasLoss))
                .ThenByDescending(result => Size(result.State?.MaxLoading)),
        ];
    }

    private static string? Describe(Outage outage, string[] cutOff) =>
        cutOff.Length == 0 ? null : $"cuts off {(outage.IsElectric ? "bus" : "node")} {Listing.Few(cutOff)}";

    private static string Show(double amount) => amount < 1e4 ? $"{amount:G5}" : $"{amount:F0}";

    private static string Join(params string?[] notes) => string.Join("; ", notes.OfType<string>());
}
