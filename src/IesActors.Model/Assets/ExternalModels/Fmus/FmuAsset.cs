using IesActors.Input.Documents;
using IesActors.Model.Assets;
using IesActors.Model.Assets.ExternalModels.Fmus;

[assembly: AssetType("fmu", typeof(FmuAsset), Headlines = ["drawn_mwh"])]

namespace IesActors.Model.Assets.ExternalModels.Fmus;

/// <summary>A functional mock-up unit for co-simulation.</summary>
internal sealed class FmuAsset : ModelAsset
{
    private const int MostCommunicationSteps = 1_000_000;

    [Key("The `.fmu` file, for FMI 2.0 or 3.0.")]
    public required string Fmu { get; init; }

    [Key(
        "The FMU's step, a whole number of which make one of the run. The default is that of the run.",
        Measure.Duration,
        Allowed.Positive
    )]
    public double? CommunicationStep { get; init; }

    [Key(
        "What it can do in a step. Each key names a variable, with `-` before it for the other sign, or gives a value or a series."
    )]
    public FmuOffer Offer { get; init; } = new();

    [Key("The FMU's inputs that hear what it got. Each key names a variable, with `-` before it for the other sign.")]
    public FmuOutcome Outcome { get; init; } = new();

    public FmuArchive Archive { get; private set; } = null!;

    public FmuWiring Wiring { get; private set; } = null!;

    public int StepsIn(double hours) => (int)Math.Round(hours / (CommunicationStep ?? hours));

    public override IModel CreateModel(StepHorizon horizon) => new FmuModel(this, horizon);

    protected override string[] ReadModel(Binder binder, ModelValues values)
    {
        Offer.CheckConnections(this, binder.Problems);
        Outcome.CheckConnections(this, binder.Problems);
        if (Open(binder) is not { } archive)
        {
            return [];
        }

        Archive = archive;
        Wiring = new FmuWiring(this, binder, values);
        if (binder.Horizon is StepHorizon horizon)
        {
            CheckSteps(binder.Problems, horizon.StepHours);
        }

        return [.. Wiring.RecordedUnits];
    }

    private static bool IsWhole(double ratio) => ratio > 0.5 && Math.Abs(ratio - Math.Round(ratio)) <= 1e-9 * ratio;

    private FmuArchive? Open(Binder binder)
    {
        try
        {
            var files = binder.Problems.Try(() => binder.Files.Open(Fmu, Where("fmu")));
            return files is null ? null
                : files is [var file] ? new FmuArchive(file)
                : throw new FormatException("Name one file.");
        }
        catch (FormatException error)
        {
            Reject(binder.Problems, "fmu", error.Message);
            return null;
        }
    }

    private void CheckSteps(Problems problems, double hours)
    {
        var own = CommunicationStep ?? hours;
        if (!IsWhole(hours / own) || hours / own > MostCommunicationSteps)
        {
            Reject(
                problems,
                "communication_step",
                $"A step of the run must be a whole number of these, up to {MostCommunicationSteps:N0}."
            );
        }
        else if (Archive.Description.InternalStep is > 0 and var inner && !IsWhole(3600 * own / inner))
        {
            Reject(
                problems,
                "communication_step",
                $"The FMU works in steps of {inner:G6} s. Make its 'communication_step' a whole number of those."
            );
        }
    }
}

internal sealed class FmuOffer : Settings
{
    [Key("Its power into its bus, where that is no choice.")]
    public Node? Power { get; init; }

    [Key("The lowest power into its bus. The default is zero.")]
    public Node? Least { get; init; }

    [Key("The highest power into its bus. The default is zero.")]
    public Node? Most { get; init; }

    [Key("What it asks for power that it gives, or would pay for power that it need not take.")]
    public Node? Price { get; init; }

    [Key("Its gas into its node.")]
    public Node? Gas { get; init; }

    public void CheckConnections(FmuAsset asset, Problems problems)
    {
        Forbid(problems, "beside 'power'", Power is null ? [] : ["least", "most"]);
        Forbid(problems, "without a 'bus'", asset.Bus is null ? ["power", "least", "most", "price"] : []);
        Forbid(problems, "without a 'node'", asset.Node is null ? ["gas"] : []);
        if ((Least ?? Most) is not null && asset.Outcome.Power is null)
        {
            Reject(
                problems,
                null,
                "An FMU that offers a range must hear what it got. Name its input under 'outcome.power'."
            );
        }
    }
}

internal sealed class FmuOutcome : Settings
{
    [Key("The input for its power into its bus.")]
    public string? Power { get; init; }

    [Key("The input for its gas into its node.")]
    public string? Gas { get; init; }

    [Key("The input for the price of power at its bus.")]
    public string? PowerPrice { get; init; }

    [Key("The input for the price of gas at its node.")]
    public string? GasPrice { get; init; }

    public void CheckConnections(FmuAsset asset, Problems problems)
    {
        Forbid(problems, "without a 'bus'", asset.Bus is null ? ["power", "power_price"] : []);
        Forbid(problems, "without a 'node'", asset.Node is null ? ["gas", "gas_price"] : []);
    }
}
