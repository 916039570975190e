using System.Numerics;
using IesActors.Input.Importing.Pandas;

namespace IesActors.Input.Importing.Pandapower;

/// <summary>Reads the nameplates of transformers, with their taps.</summary>
internal sealed class PandapowerTransformers(PandapowerOptions options, ImportedCase target)
{
    public static readonly string[] ThreeSides = ["hv", "mv", "lv"];

    private static readonly string[] TwoSides = ["hv", "lv"];
    private static readonly string[] TapChangers = ["tap", "tap2"];
    private static readonly string[] LeakageRatios = ["leakage_resistance_ratio_hv", "leakage_reactance_ratio_hv"];

    public Winding TwoWinding(PandaRow row)
    {
        var rating = row.Positive("sn_mva");
        var parallel = row.Positive("parallel", absent: 1);
        var winding = new Winding(
            rating * parallel,
            row.Positive("vn_hv_kv"),
            row.Positive("vn_lv_kv"),
            ShortCircuitOf(row, "vk_percent", "vkr_percent"),
            NoLoadOf(row, rating) * parallel,
            Shift(row, "shift_degree")
        );
        if (
            options.UsesTModel
            && winding.NoLoad != 0
            && Array.Find(LeakageRatios, column => row.Optional(column) is not (null or 0.5)) is { } uneven
        )
        {
            throw row.Fault(uneven, "An uneven split of the leakage impedance is not modelled. Set it to 0.5.");
        }

        foreach (var prefix in TapChangers)
        {
            if (TapChanger.Read(row, prefix, TwoSides, target) is { } tap)
            {
                winding = winding.Tapped(atHighSide: tap.Side == "hv", tap.Factor);
            }
        }

        return winding;
    }

    /// <summary>The star of hv, mv and lv. The first leads to the star point and the others from it, at the hv side's voltage.</summary>
    public Winding[] ThreeWinding(PandaRow row)
    {
        var ratings = Array.ConvertAll(ThreeSides, side => row.Positive($"sn_{side}_mva"));

        // The short-circuit voltages are those of hv-mv, mv-lv and lv-hv, each at the smaller rating of its pair.
        Complex PerMva(int pair) =>
            ShortCircuitOf(row, $"vk_{ThreeSides[pair]}_percent", $"vkr_{ThreeSides[pair]}_percent")
            / Math.Min(ratings[pair], ratings[(pair + 1) % 3]);

        var lossSide = row.HasColumn("loss_side") ? row.Text("loss_side") : options.LossSide;
        if (!ThreeSides.Contains(lossSide) && NoLoadOf(row, ratings[0]) != 0)
        {
            throw row.Fault(
                "Its iron losses must lie on a winding. Set 'loss_side' or the option 'trafo3w_losses' to hv, mv or lv."
            );
        }

        var tap = TapChanger.Read(row, "tap", ThreeSides, target);
        var windings = new Winding[3];
        foreach (var (i, side) in ThreeSides.Index())
        {
            windings[i] = new(
                ratings[i],
                row.Positive("vn_hv_kv"),
                row.Positive($"vn_{side}_kv"),
                (PerMva(i) + PerMva((i + 2) % 3) - PerMva((i + 1) % 3)) / 2 * ratings[i],
                side == lossSide ? NoLoadOf(row, ratings[i]) : 0,
                i == 0 ? 0 : Shift(row, $"shift_{side}_degree")
            );
            if (tap?.Side == side)
            {
                windings[i] = row.Flag("tap_at_star_point", blank: false)
                    ? windings[i].Tapped(atHighSide: i != 0, AtStarPoint(row, tap))
                    : windings[i].Tapped(atHighSide: i == 0, tap.Factor);
            }
        }

        return windings;
    }

    /// <summary>From a short-circuit voltage and its real part, both in percent.</summary>
    private static Complex ShortCircuitOf(PandaRow row, string voltage, string realPart)
    {
        var size = row.Number(voltage) / 100;
        var real = row.Number(realPart) / 100;
        return size != 0 && Math.Abs(real) <= Math.Abs(size)
            ? new(real, Math.Sign(size) * Math.Sqrt((size * size) - (real * real)))
            : throw row.Fault(voltage, $"It must not be zero, or smaller than '{realPart}'. Correct one of them.");
    }

    /// <summary>From the iron losses and the no-load current. Only release 2 takes a negative current as capacitive.</summary>
    private Complex NoLoadOf(PandaRow row, double rating)
    {
        var active = row.Number("pfe_kw") / 1000;
        var apparent = row.Number("i0_percent") / 100 * rating;
        var reactive = Math.Sqrt(Math.Max(0, (apparent * apparent) - (active * active)));
        if (apparent < 0 && reactive > 0)
        {
            NoteRelease(row, "a negative 'i0_percent'");
        }

        return new(active, options.IsRelease2 && apparent < 0 ? reactive : -reactive);
    }

    /// <summary>The factor on the other side of the winding, for a changer at the star point.</summary>
    private Complex AtStarPoint(PandaRow row, TapChanger tap)
    {
        // Without an angle, release 2 turns the tap the wrong way and release 3 leaves it out.
        if (tap.IsIdeal || !row.Has("tap_step_degree"))
        {
            throw row.Fault(
                "tap_at_star_point",
                "A changer at the star point must change the ratio, and needs a 'tap_step_degree'. Give one, such as 0."
            );
        }

        NoteRelease(row, "a tap at the star point");
        return options.IsRelease2 ? 2 - tap.Factor : 1 / tap.Factor;
    }

    private void NoteRelease(PandaRow row, string detail) =>
        target.Note(
            row.Where,
            $"pandapower 2 and 3 differ on {detail}, and these follow release {(options.IsRelease2 ? 2 : 3)}, which wrote the file",
            row.Name
        );

    private double Shift(PandaRow row, string column) => options.HasAngles ? row.Number(column, absent: 0) : 0;
}
