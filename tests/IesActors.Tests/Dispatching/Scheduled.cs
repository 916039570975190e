namespace IesActors.Tests.Dispatching;

/// <summary>Small cases under an optimal dispatch.</summary>
internal static class Scheduled
{
    public const string OneBus = "{buses: [b], shortage_cost: 1000 $/MWh}";
    public const string OneNode = "{heating_value: 0.01 MWh/m3, nodes: [n]}";

    public static string Yaml(
        int steps,
        string assets,
        string power = OneBus,
        string gas = OneNode,
        string more = "",
        string dispatch = "window: 1000 h, commit: 1000 h",
        string step = "1 h"
    ) =>
        Cases.Yaml(steps, assets, step, power, gas) + $"\ndispatch: {{method: optimal, gap: 1e-8, {dispatch}}}\n{more}";

    public static Simulated Run(
        int steps,
        string assets,
        string power = OneBus,
        string gas = OneNode,
        string more = "",
        string dispatch = "window: 1000 h, commit: 1000 h",
        string step = "1 h"
    ) => new(Yaml(steps, assets, power, gas, more, dispatch, step));

    public static string Megawatts(params double[] values) => Cases.Values("MW", values);

    public static string Prices(params double[] values) => Cases.Values("$/MWh", values);

    public static string Failure(Func<Simulated> run) =>
        Assert.IsType<NoSolutionException>(Assert.ThrowsAny<Exception>(run).GetBaseException()).Message;
}
