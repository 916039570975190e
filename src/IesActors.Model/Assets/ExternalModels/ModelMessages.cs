namespace IesActors.Model.Assets.ExternalModels;

/// <summary>What a model can do in a step: a range of MW into its bus at a price in $/MWh, and a given m³/h into its node.</summary>
internal readonly record struct ModelOffer(double Least, double Most, double Price, double Gas);

/// <summary>The cost of one more MWh at its bus, and of one more m³ at its node.</summary>
internal record struct ModelPrices(double Power, double Gas);

/// <summary>What a model got in a step, after any shortage.</summary>
internal readonly record struct ModelOutcome(double Power, double Gas, ModelPrices Prices);

/// <summary>The recorded outputs at the end of one step, and the offer for the next. Either is unused where there is no such step.</summary>
internal readonly record struct ModelAnswer(double[] Recorded, ModelOffer Offer);

/// <summary>What one run says to a model, and how it reads the answers.</summary>
internal interface IModel
{
    /// <exception cref="ModelException">It cannot be started.</exception>
    ModelProcess Start();

    /// <summary>Tells it the outcome of a step, unless that is -1, and asks for the next offer, unless this was the last.</summary>
    /// <exception cref="ModelException">It failed, or answered nonsense.</exception>
    ValueTask<ModelAnswer> Exchange(ModelProcess process, int step, bool isLast, ModelOutcome outcome);
}

/// <summary>Someone else's code failed. The message says what it did; whoever knows the asset and the step adds them.</summary>
internal sealed class ModelException(string message) : Exception(message)
{
    /// <summary>It came of the next step's offer, and not of the step that has ended.</summary>
    public bool IsOfNextStep { get; init; }

    public static ModelException In(Asset asset, Horizon horizon, int step, string what) =>
        new($"Asset {asset.Name} failed at {horizon.Describe(step)} (step {step + 1}): {what}");
}

internal struct ModelReadings
{
    [Column("power_mw", "Its power into its bus.", Layer = DispatchLayer.Net, IsTraced = true)]
    public required double Power;

    [Column("gas_m3_h", "Its gas into its node.", Total = "gas_m3")]
    public required double Gas;

    [Column("denied_power_mw", "Power that it had to have, and did not get.", Total = "denied_power_mwh")]
    public required double DeniedPower;

    [Column("denied_gas_m3_h", "Gas that its node could not give, or could not take.", Total = "denied_gas_m3")]
    public required double DeniedGas;

    [Amount("generated_mwh", "The energy that it gave.")]
    public required double Generated;

    [Amount("drawn_mwh", "The energy that it took.")]
    public required double Drawn;

    [Amount("running_cost", "Its price for the power that it gave.", Account = Account.Fuel)]
    public required double Cost;

    [Amount(
        "consumption_value",
        "Its price for the power that it need not have taken. It is zero with a `node`, where the gas is the gain.",
        Account = Account.ElectricitySold
    )]
    public required double ConsumptionValue;
}
