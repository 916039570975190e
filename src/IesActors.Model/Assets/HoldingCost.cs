namespace IesActors.Model.Assets;

/// <summary>A price on the level of a battery or a store.</summary>
internal static class HoldingCost
{
    public const string Meaning =
        "What each unit of its level at the end of a step costs for an hour. A plan refuses it.";

    /// <summary>The price is for each unit of the level and each hour.</summary>
    public static void Add(PeriodModel model, string store, double price, CostKind kind)
    {
        if (price == 0 || model is not StepModel period)
        {
            return;
        }

        // A column of the asset's own makes the cost count among the asset's.
        var level = period.Window.Stores[store];
        var range = model.Program.Columns[level.End.Column];
        var held = model.Builder.Column(range.Lower, range.Upper, price * model.Hours, level.Unit, kind);
        model.Limit(0, 0, level.End, new(held, -1));
    }

    public static void Check(Asset store, Case system, Problems problems)
    {
        if (!system.IsStepped && store.Has("holding_cost"))
        {
            store.Reject(problems, "holding_cost", "A plan's blocks have no level to price. Remove it, or simulate.");
        }
    }
}
