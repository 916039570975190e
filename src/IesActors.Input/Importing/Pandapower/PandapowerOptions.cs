using IesActors.Input.Importing.Pandas;

namespace IesActors.Input.Importing.Pandapower;

/// <summary>What holds for a whole network: its release, its frequency, and the options that it stores for <c>runpp</c>.</summary>
internal sealed class PandapowerOptions
{
    private const string Remove = "Remove it from 'user_pf_options'.";

    private static readonly string[] NotModelled =
    [
        "distributed_slack",
        "tdpf",
        "consider_line_temperature",
        "neglect_open_switch_branches",
        "enforce_p_lims",
    ];

    private static readonly string[] Followed =
    [
        "trafo_model",
        "calculate_voltage_angles",
        "voltage_depend_loads",
        "enforce_q_lims",
        "trafo3w_losses",
        "switch_rx_ratio",
    ];

    public PandapowerOptions(PandaFile file, ImportedCase target)
    {
        var version = file.Values.Text("version");
        IsRelease2 = version?.Split('.')[0] switch
        {
            "2" => true,
            "3" => false,
            _ => throw file.Values.Fault(
                "version",
                $"Files of pandapower 2 and 3 are read, and this is {(version is null ? "not stated" : Spelling.Quote(version))}. "
                    + "Load it in one of those, and save it again with to_json."
            ),
        };
        Frequency = file.Values.Positive("f_hz");

        var stored = file.Options;
        Array.ForEach(NotModelled, option => stored.RefuseFlag(option, "This option is", Remove));
        UsesTModel = stored.Text("trafo_model") switch
        {
            null or "t" => true,
            "pi" => false,
            _ => throw stored.Fault("trafo_model", "Give 't' or 'pi'."),
        };
        HasAngles = stored.Flag("calculate_voltage_angles", blank: true);
        LoadsFollowVoltage = stored.Flag("voltage_depend_loads", blank: true);
        KeepsReactiveLimits = stored.Flag("enforce_q_lims", blank: false);
        LossSide = stored.Text("trafo3w_losses")?.ToLowerInvariant() ?? "hv";
        SwitchRatio = stored.Optional("switch_rx_ratio") ?? 2;
        if (stored.Keys.Except(Followed).Except(NotModelled).ToList() is [_, ..] others)
        {
            target.Note(file.Whole, "These options of pandapower's solver are not used", others);
        }
    }

    /// <summary>Release 3 changed two details of the transformer, and each file is read as its own release solves it.</summary>
    public bool IsRelease2 { get; }

    /// <summary>In Hz.</summary>
    public double Frequency { get; }

    /// <summary>A transformer's magnetising branch lies in its middle, and not half at each end.</summary>
    public bool UsesTModel { get; }

    /// <summary>Without them, the shifts of vector groups and the angles of external grids are zero. Those of taps remain.</summary>
    public bool HasAngles { get; }

    public bool LoadsFollowVoltage { get; }

    public bool KeepsReactiveLimits { get; }

    /// <summary>The winding of a three-winding transformer that has its iron losses.</summary>
    public string LossSide { get; }

    /// <summary>R/X of a switch with an impedance.</summary>
    public double SwitchRatio { get; }
}
