namespace IesActors.Studies.Results;

internal static class AssetList
{
    /// <summary>Writes assets.csv: where each asset is connected.</summary>
    public static void Write(RunFolder folder, Case system)
    {
        using var table = folder.Table("assets.csv", "asset", "type", "bus", "node", "feeds");
        foreach (var asset in system.Assets)
        {
            table.Add([asset.Name, asset.Type, asset.AtBus ?? "", asset.AtNode ?? "", asset.DependsOn ?? ""], []);
        }
    }
}
