using IesActors.Input.Binding;
using IesActors.Model.Assets;
using IesActors.Model.Stepping;

namespace IesActors.Studies.Results;

/// <summary>charts.csv: the columns that the report's dispatch and level charts draw. With it, a report needs to know no asset type.</summary>
internal static class ChartList
{
    public const string Table = "charts";

    public static SmallTable Of(Case system)
    {
        var rows = system
            .Assets.OrderBy(asset => AssetTypes.PlaceOf(asset.Type))
            .SelectMany(asset => asset.Charted(system))
            .DistinctBy(column => $"{column.Table}.{column.Column}")
            .Select(column => new TableRow([column.Table, column.Column, column.Label, NameOf(column.Layer)], []));
        return new($"{Table}.csv", ["table", "column", "label", "layer"], [.. rows]);
    }

    public static string NameOf(DispatchLayer layer) =>
        layer == DispatchLayer.None ? "" : KeyInfo.SnakeCase(layer.ToString());
}
