namespace IesActors.Input.Importing.Pypsa;

/// <summary>The attributes that PyPSA's optimisation of one investment period does not read.</summary>
internal static class PypsaAttributes
{
    private static readonly HashSet<string> Results =
    [
        "p",
        "q",
        "e",
        "status",
        "start_up",
        "shut_down",
        "maintenance",
        "maintenance_start",
        "p_dispatch",
        "p_store",
        "state_of_charge",
        "spill",
        "mu",
        "sub_network",
        "x_pu",
        "r_pu",
        "g_pu",
        "b_pu",
        "x_pu_eff",
        "r_pu_eff",
    ];

    // For the AC power flow, for maps, or for several investment periods.
    private static readonly HashSet<string> OfOtherStudies =
    [
        "control",
        "type",
        "q_set",
        "g",
        "b",
        "r",
        "x",
        "model",
        "tap_side",
        "tap_position",
        "length",
        "terrain_factor",
        "num_parallel",
        "weight",
        "carrier",
        "build_year",
        "lifetime",
        "discount_rate",
    ];

    /// <summary>Whether it may go unread without a word.</summary>
    public static bool IsWithoutEffect(string list, string attribute) =>
        list is "buses" or "carriers" or "line_types" or "transformer_types" or "network"
        || Results.Contains(attribute)
        || OfOtherStudies.Contains(attribute)
        || attribute.StartsWith("mu_", StringComparison.Ordinal)
        || attribute.EndsWith("_opt", StringComparison.Ordinal)
        || (attribute is ['p' or 'q', _, ..] && attribute[1..].All(char.IsAsciiDigit));
}
