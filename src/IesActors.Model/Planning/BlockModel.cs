namespace IesActors.Model.Planning;

/// <summary>One load block of a plan's stage, with lossless lines and pipes in segments.</summary>
internal sealed class BlockModel(StageBuilder stage, int block)
    : PeriodModel(
        stage,
        stage.Case,
        block,
        (stage.Stage * stage.Horizon.Blocks) + block,
        1,
        stage.Horizon.BlockHours[block]
    )
{
    private readonly List<(string Column, Term Term, double Constant)>? _reported = stage.WantsReadings ? [] : null;
    private List<OpposedFlows>? _opposed;

    public bool WantsReadings => stage.WantsReadings;

    public override void Build()
    {
        foreach (var asset in Case.Assets)
        {
            Owner = asset;
            asset.Formulate(this);
            if (_reported?.Count > 0)
            {
                ReportAsset(asset, [.. _reported]);
            }

            _reported?.Clear();
        }

        CountEmissions();
        AddPowerNetwork();
        GasNetworkTerms.Add(this, NodeDemand);
        Places.AddShortagesAndVents();
        Blending?.AddLimits();
        _opposed?.ForEach(AddChoice);
        if (WantsReadings)
        {
            ReportPlaces();
        }
    }

    public override void Store(string store, params ReadOnlySpan<Term> amounts) =>
        stage.Stores[store].Add(this, amounts);

    public override double Throughput(string store) => stage.Stores[store].Throughput;

    public override void OneOrTheOther(Term into, Term outOf)
    {
        _opposed ??= [];
        _opposed.Add(new(Owner, into, outOf));
    }

    public override void Report(string column, Term term) => _reported?.Add((column, term, 0));

    public override void Report(string column, double constant) => _reported?.Add((column, default, constant));

    public override void ReportPort(Port port, Term[] flows, double constant = 0)
    {
        if (WantsReadings)
        {
            Report(Port.Table, Port.LabelColumns, port.Labels(Owner), Port.Columns, solution =>
                [constant + flows.Sum(flow => flow.At(solution.Values))]
            );
        }
    }

    /// <summary>The price at a bus or node: its dual for each MWh or m³, not discounted.</summary>
    public double Price(StageSolution solution, Place place) =>
        solution.Duals[place.Row] / (Hours * stage.Model.Discount);

    /// <summary>Call it only if <see cref="WantsReadings"/>.</summary>
    public void Report(
        string table,
        string[] labelColumns,
        string[] labels,
        string[] columns,
        Func<StageSolution, double[]> read
    ) => stage.Model.Readings[Index].Add(new(table, labelColumns, labels, columns, read));

    private static double Loading(double flow, double capacity) =>
        double.IsFinite(capacity) ? 100 * Math.Abs(flow) / capacity : double.NaN;

    // What is reported under one column more than once adds up.
    private void ReportAsset(Asset asset, (string Column, Term Term, double Constant)[] parts)
    {
        var columns = parts.GroupBy(part => part.Column).ToArray();
        Report(asset.Table, ["asset"], [asset.Name], Array.ConvertAll(columns, column => column.Key), solution =>
            Array.ConvertAll(columns, column => column.Sum(part => part.Term.At(solution.Values) + part.Constant))
        );
    }

    private void AddPowerNetwork()
    {
        var lines = PowerTransport.AddDcLines(this).Columns;
        var links = PowerTransport.AddLinks(this);
        if (WantsReadings)
        {
            ReportLinks(links.Start.Value);
        }

        for (var bus = 0; bus < BusDemand.Length; bus++)
        {
            var shortage = PowerTransport.AddShortage(this, bus);
            if (WantsReadings)
            {
                ReportBus(bus, shortage);
            }
        }

        if (WantsReadings)
        {
            ReportBranches(lines.Start.Value);
        }
    }

    // The two flows lie on a curve through (−most out, 0), (0, 0) and (most in, most in), which is searched like a pipe's segments.
    private void AddChoice(OpposedFlows flows)
    {
        if (flows.Bound(this) is not var (mostIn, mostOut))
        {
            return;
        }

        stage.Model.Exclusive ??= flows.Asset;
        Program.Curves.Add(new(Program.Columns.Length, [-mostOut, 0, mostIn], [0, 0, mostIn]));
        Term Weight() => new(stage.Column(0, 1, 0, 1.0 / 16), 1);

        var outward = Weight();
        var idle = Weight();
        var inward = Weight();
        Limit(1, 1, outward, idle, inward);
        Limit(0, 0, flows.In, -inward * mostIn);
        Limit(0, 0, flows.Out, -outward * mostOut);
    }

    private void ReportPlaces()
    {
        foreach (var (i, place) in Case.Places.Index())
        {
            Report(
                PlaceReading.Table,
                PlaceReading.LabelColumns,
                PlaceReading.Labels(place),
                PlaceReading.Columns,
                solution => Places.Read(i, solution.Values, solution.Duals, stage.Model.Discount).Values(place)
            );
        }
    }

    private void ReportLinks(int first)
    {
        foreach (var (i, link) in Case.Power.Settings.Links.Index())
        {
            Report(
                "links",
                ["link", "from", "to"],
                [link.Name, link.From, link.To],
                ["flow_mw", "loading_percent"],
                solution => [solution.Values[first + i], Loading(solution.Values[first + i], this[link.Capacity])]
            );
        }
    }

    private void ReportBus(int bus, Range shortage) =>
        Report(
            "buses",
            ["bus"],
            [Case.Power.Network.Buses[bus].Name],
            ["price_per_mwh", "demand_mw", "shortage_mw"],
            solution => [Price(solution, Bus(bus)), BusDemand[bus] ?? 0, solution.Values[shortage].Sum()]
        );

    private void ReportBranches(int first)
    {
        var power = Case.Power;
        var buses = power.Network.Buses;
        foreach (var (i, branch) in power.Network.Branches.Index())
        {
            Report(
                "branches",
                ["index", "branch", "from", "to"],
                [$"{power.BranchNumbers[i]}", branch.Name, buses[branch.From].Name, buses[branch.To].Name],
                ["p_from_mw", "loading_percent"],
                solution => [solution.Values[first + i], Loading(solution.Values[first + i], this[power.Capacity[i]])]
            );
        }
    }
}
