using IesActors.Input.Documents;

namespace IesActors.Model.Cases;

/// <summary>The top of a case file. Sections are read one by one, because each needs the ones before.</summary>
internal sealed class CaseSections : Settings
{
    public const int CurrentFormat = 1;

    [Key("The version of the case format: write `format: 1`.", Measure.Number, Allowed.Positive)]
    public required int Format { get; init; }

    [Key("A title for the results.", Spelled = "name")]
    public string? Title { get; init; }

    [Key("The steps of a simulation.")]
    public Node? Time { get; init; }

    [Key("The stages and blocks of a plan.")]
    public Node? Plan { get; init; }

    [Key("How a simulation decides each step.")]
    public Node? Dispatch { get; init; }

    [Key("The price of emissions, and their cap.")]
    public Node? Carbon { get; init; }

    [Key("The reserves that an optimal dispatch holds, by name.")]
    public Node? Reserves { get; init; }

    [Key("The electric network.")]
    public Node? Power { get; init; }

    [Key("The gas network and the gas itself.")]
    public Node? Gas { get; init; }

    [Key("The balances of [other carriers](carriers.md), such as hydrogen and heat, by name.")]
    public Node? Places { get; init; }

    [Key("The assets, by name.")]
    public Node? Assets { get; init; }

    [Key("Named changes to the case, each as paths with their values, as `--set` takes them.")]
    public Node? Variants { get; init; }

    [Key("The figures of the summary that `--variants` sets side by side in the terminal.")]
    public string[] Compare { get; init; } = [];

    [Key("The life and discount rate with which investments are judged.")]
    public Node? Economics { get; init; }

    [Key("Adds `pypsa.objective` to the summary, for a case that was [read from PyPSA](importing.md#pypsa).")]
    public PypsaSettings? Pypsa { get; init; }

    [Key("What `ies size` searches for.")]
    public Node? Size { get; init; }

    [Key("The sources of uncertainty, by name. They apply only to runs with scenarios.")]
    public Node? Uncertainty { get; init; }
}
