using IesActors.Input.Documents;
using IesActors.Networks.Gas;

namespace IesActors.Model.Grids;

/// <summary>A gauge pressure is read against the air at sea level, and then moved to the air at its own height.</summary>
internal static class GaugePressure
{
    /// <summary>What to add to a key's value as read, in bar. It is zero unless the key is given in a gauge unit.</summary>
    public static double Correction(Settings owner, string key, double height)
    {
        if (height == 0)
        {
            return 0;
        }

        var unit = owner.Source[key] switch
        {
            ScalarNode quantity => UnitConverter.Split(quantity.Text).Unit,
            MapNode series => (series["unit"] as ScalarNode)?.Text,
            _ => null,
        };
        var isGauge = unit is not null && UnitParser.Parse(unit).Offset != 0;
        return isGauge ? GasNode.AirPressure(height) - GasNode.AirPressure(0) : 0;
    }
}
