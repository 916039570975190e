using IesActors.Input.Documents;

namespace IesActors.Model.Assets.ExternalModels;

/// <summary>An asset whose physics is someone else's code, which runs in a process of its own. Reading it runs nothing.</summary>
internal abstract class ModelAsset : Asset
{
    // A grain waits an hour for an asset's answer.
    private const double LongestTimeout = 0.25;

    private CodePermit _permit = CodePermit.NotGiven;
    private Outputs _outputs = Outputs.Of<ModelReadings>();

    [Key("The bus it is connected to.", Names = "bus")]
    public string? Bus { get; init; }

    [Key("The gas node it is connected to.", Names = "node")]
    public string? Node { get; init; }

    [Key("Values by name, which the model gets once.")]
    public Node? Parameters { get; init; }

    [Key("Values or series by name, which the model gets in each step.")]
    public Node? Inputs { get; init; }

    [Key(
        "The names of the model's own values that are to be kept. They give the asset a table of its own.",
        Spelled = "outputs"
    )]
    public string[] Recorded { get; init; } = [];

    [Key("By name, the unit in which the model has a parameter, an input or an output.")]
    public Node? Units { get; init; }

    [Key(
        "The longest that the model may take to answer. The default is one minute.",
        Measure.Duration,
        Allowed.Positive
    )]
    public double? Timeout { get; init; }

    [Key("It can supply an island by itself.", Spelled = "generates")]
    public bool Energises { get; init; }

    [Key("What it gives counts towards the renewable share.")]
    public bool Renewable { get; init; }

    public TimeSpan Patience => Timeout is { } hours ? TimeSpan.FromHours(hours) : TimeSpan.FromMinutes(1);

    public override string? AtBus => Bus;

    public override string? AtNode => Node;

    public override bool Generates => Energises;

    public override bool IsRenewable => Renewable;

    public override bool IsUnpredictable => true;

    public override string Table => Recorded.Length == 0 ? Type : $"{Type}_{Name}";

    public override Outputs Outputs => _outputs;

    /// <summary>Starts nothing yet.</summary>
    public abstract IModel CreateModel(StepHorizon horizon);

    /// <exception cref="CodeRefusedException">Nobody has allowed this process to run a case's code.</exception>
    public void RequirePermit() => _permit.Require(this);

    public override Actor CreateActor(Case system)
    {
        RequirePermit();
        return new ModelActor(this, CreateModel((StepHorizon)system.Horizon), (StepHorizon)system.Horizon);
    }

    public override Controller CreateController(ConnectionPoint connection) => new ModelController(connection);

    // A window expects it to go on as it offers now.
    public override void Formulate(PeriodModel model)
    {
        var offer = ((StepModel)model).Offers[0].Detail<ModelOffer>();
        if (Bus is not null)
        {
            model.InjectRange(Bus, offer.Least, offer.Most, offer.Price);
        }

        if (Node is not null)
        {
            model.GasDemand(Node, Math.Max(0, -offer.Gas));
            var feed = model.Gas("feed", upTo: Math.Max(0, offer.Gas));
            model.Inject(model.Node(Node), feed);
            model.Blending?.AddSupplied(model.Node(Node), feed);
        }
    }

    public override void CheckLinks(Case system, Problems problems)
    {
        if (system.Dispatch.Split is not null)
        {
            Reject(
                problems,
                "type",
                "A model of its own cannot start in the middle of a run. Remove 'dispatch.split'."
            );
        }

        if (
            Recorded.Length > 0
            && system.Assets.Any(other =>
                other != this && other.Table.Equals(Table, StringComparison.OrdinalIgnoreCase)
            )
        )
        {
            Reject(problems, "outputs", "Another asset's table would have the same file name. Rename one of them.");
        }
    }

    /// <summary>Reads what is particular to the kind of model. Returns the unit of each recorded output, or nothing for it.</summary>
    protected abstract string[] ReadModel(Binder binder, ModelValues values);

    protected sealed override void CheckKeys(Binder binder)
    {
        _permit = binder.SeriesFiles.Permit;
        if (binder.Horizon is StageHorizon)
        {
            Reject(
                binder.Problems,
                "type",
                "A plan cannot know what a model of its own will do. Leave the asset out of the plan."
            );
        }

        if (Bus is null && Node is null)
        {
            Reject(binder.Problems, null, "Connect it to a 'bus', a 'node' or both.");
        }

        Forbid(binder.Problems, "without a 'bus'", Bus is null ? ["generates", "renewable"] : []);
        if (Timeout > LongestTimeout)
        {
            Reject(binder.Problems, "timeout", "Allow 15 min at most.");
        }

        if (Recorded.Length > 0 && !Name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '-'))
        {
            Reject(
                binder.Problems,
                "outputs",
                "They go to a file of the asset's name. Give it a name of letters, digits, _ and -."
            );
        }

        var values = new ModelValues(this, binder);
        AddColumns(binder.Problems, ReadModel(binder, values));
        values.RejectUnusedUnits();
    }

    private static string ColumnName(string output, string unit)
    {
        var words = $"{output} {unit.Replace("%", "percent").Replace("$/", "per ").ToLowerInvariant()}";
        var plain = string.Concat(words.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : ' '));
        return string.Join('_', plain.Split(' ', StringSplitOptions.RemoveEmptyEntries));
    }

    private void AddColumns(Problems problems, string[] units)
    {
        var columns = Recorded.Zip(units, (output, unit) =>
            new ColumnAttribute(ColumnName(output, unit), output)
            {
                LevelChart = $"{Name}: {output}{(unit.Length == 0 ? "" : $" ({unit})")}",
                IsTraced = true,
            }
        );
        _outputs = _outputs.With([.. columns]);
        string[] names = ["", "time", "asset", .. _outputs.ColumnNames];
        if (names.CountBy(name => name).FirstOrDefault(name => name.Value > 1) is { Key: { } twice })
        {
            Reject(problems, "outputs", $"Two columns would be called {Spelling.Quote(twice)}. Leave one output out.");
        }
    }
}
