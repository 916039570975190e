namespace IesActors.Studies.Flows.Outages;

/// <summary>The tables of an outage screen, each in the order of the ranking.</summary>
internal static class OutageTables
{
    public const string RankingFile = "outages.csv";

    private static readonly (string Name, Func<OutageState, double> Read)[] Figures =
    [
        ("violations", state => state.Broken.Count),
        ("unserved_mw", state => state.Unserved),
        ("gas_shortage_m3_h", state => state.GasShortage),
        ("gas_plant_loss_mw", state => state.GasPlantLoss),
        ("power_to_gas_loss_m3_h", state => state.PowerToGasLoss),
        ("max_loading_percent", state => state.MaxLoading),
        ("min_vm_pu", state => state.MinVoltage),
        ("min_pressure_bar", state => state.MinPressure),
    ];

    public static SmallTable Ranking(List<OutageResult> ranked) =>
        new(
            RankingFile,
            [
                "rank",
                "type",
                "outage",
                "from",
                "to",
                "status",
                "note",
                "severity",
                .. Figures.Select(figure => figure.Name),
            ],
            [
                .. ranked.Select(
                    (result, i) =>
                        new TableRow(
                            [
                                $"{i + 1}",
                                result.Outage.Kind,
                                result.Outage.Name,
                                result.Outage.From,
                                result.Outage.To,
                                OutageResult.Word(result.Status),
                                result.Note,
                            ],
                            [
                                result.Severity,
                                .. Figures.Select(figure =>
                                    result.State is { } state ? figure.Read(state) : double.NaN
                                ),
                            ]
                        )
                ),
            ]
        );

    public static void WriteDetails(RunFolder folder, List<OutageResult> ranked)
    {
        using var violations = folder.Table(
            "outage_violations.csv",
            ["type", "outage", "kind", "element", "unit", "value", "limit"]
        );
        using var changes = folder.Table("outage_changes.csv", ["type", "outage", "asset", "change_mw", "change_m3_h"]);
        foreach (var result in ranked)
        {
            string[] outage = [result.Outage.Kind, result.Outage.Name];
            foreach (var limit in result.State?.Broken ?? [])
            {
                violations.Add([.. outage, limit.Word, limit.Element, limit.Unit], [limit.Value, limit.Limit]);
            }

            foreach (var change in result.State?.Changes ?? [])
            {
                changes.Add([.. outage, change.Name], [change.Power, change.Gas]);
            }
        }
    }
}
