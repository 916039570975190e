using IesActors.Input.Documents;
using IesActors.Model.Assets;
using IesActors.Model.Assets.GridConnections;
using IesActors.Model.Grids;

namespace IesActors.Model.Cases;

/// <summary>Reads a document into a case. It goes on past problems, to report as many as it can.</summary>
internal sealed class CaseReader(Binder binder, MapNode root, string defaultName, Case? baseline)
{
    private readonly Problems _problems = binder.Problems;
    private bool _sameContext;
    private Case? _bySteps;

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The case is read by steps only to give a plan its load blocks.</summary>
    private bool ServesPlan { get; init; }

    public Case Read(Study study)
    {
        if (
            root["format"] is ScalarNode format
            && int.TryParse(format.Text, out var version)
            && version > CaseSections.CurrentFormat
        )
        {
            throw new InputException(
                format.Where,
                $"This case has format {version}, and this program reads format {CaseSections.CurrentFormat}. Install a newer release."
            );
        }

        var sections = binder.Bind<CaseSections>(root, "");
        var time = binder.Bind<TimeSettings>(root["time"], "time");
        var plan = binder.Bind<PlanSettings>(root["plan"], "plan");
        binder.Horizon = new HorizonChoice(root, baseline, _problems).For(study, time, plan, ReadBySteps);
        var matpower = ReadMatpower();
        DeclareNames(matpower);
        DeclareGas();
        _sameContext =
            baseline is not null
            && baseline.Horizon.Equals(binder.Horizon)
            && (baseline.Gas.Settings.Density, baseline.Gas.Settings.HeatingValue)
                == (binder.Units.GasDensity, binder.Units.HeatingValue)
            && binder.Names["place"].SetEquals(Keys(baseline.Sections.Places))
            && binder.Names[CarrierUnit.HydrogenPlaces].SetEquals(PlaceSettings.OfHydrogen(baseline.Sections.Places))
            && Keys(baseline.Sections.Assets).SequenceEqual(Keys(root["assets"]));
        var power = Unchanged(baseline?.Power.Settings, root["power"])
            ?? binder.Bind<PowerSettings>(root["power"], "power")
            ?? new PowerSettings();
        var gas = Unchanged(baseline?.Gas.Settings, root["gas"])
            ?? binder.Bind<GasSettings>(root["gas"], "gas")
            ?? new GasSettings();
        var economics = binder.Bind<EconomicsSettings>(root["economics"], "economics") ?? new EconomicsSettings();
        var dispatch = binder.Bind<DispatchSettings>(root["dispatch"], "dispatch") ?? new DispatchSettings();
        var carbon = binder.Bind<CarbonSettings>(root["carbon"], "carbon") ?? new CarbonSettings();
        var reserves = ReadNamed<ReserveSettings>("reserves");
        var places = ReadNamed<PlaceSettings>("places");
        var assets = binder.Entries(root["assets"], "assets").Select(ReadAsset).OfType<Asset>().ToList();
        if (matpower is not null)
        {
            AddFileAssets(
                assets,
                new MatpowerAssets(matpower, power, assets.OfType<GridConnection>().Select(grid => grid.Bus))
            );
        }

        _problems.ThrowIfAny();
        assets.Sort((a, b) => NameOrder.Instance.Compare(a.Name, b.Name));
        var powerSystem =
            power == baseline?.Power.Settings
            && assets.Select(asset => asset.AtBus).SequenceEqual(baseline.Assets.Select(asset => asset.AtBus))
            && assets
                .SelectMany(asset => asset.EnergisedBuses)
                .SequenceEqual(baseline.Assets.SelectMany(asset => asset.EnergisedBuses))
                ? baseline.Power
                : new PowerSystem(power, matpower, assets);
        var gasSystem = gas == baseline?.Gas.Settings ? baseline.Gas : new GasSystem(gas);
        var system = new Case(sections?.Title ?? defaultName, binder.Horizon!, powerSystem, gasSystem, assets)
        {
            Sections = sections!,
            Plan = plan!,
            Warnings =
            [
                .. powerSystem.Warnings.Concat(Warnings).Concat(baseline?.Warnings ?? []).Union(binder.Warnings),
            ],
            Economics = economics,
            Original = Original(),
            Dispatch = dispatch,
            Carbon = carbon,
            Reserves = reserves,
            Places = places,
            Foresight = study == Study.Simulate && dispatch.Method == DispatchMethod.Optimal ? ReadForesight() : null,
            PolicyFile = binder.Files.Held(CaseSource.PolicyKey),
        };
        system.Warnings.AddRange(_bySteps is null ? [] : [.. LoadBlocks.Doubts(_bySteps).Except(system.Warnings)]);
        system.Warnings.AddRange([.. Relaxations.Of(system).Except(system.Warnings)]);
        foreach (var participant in system.Participants)
        {
            participant.CheckLinks(system, _problems);
        }

        foreach (var reserve in reserves)
        {
            reserve.CheckLinks(system, _problems);
        }

        if (
            system is { IsStepped: true, IsScheduled: false }
            && !ServesPlan
            && assets.Find(asset => asset is CarrierAsset) is { } unruled
        )
        {
            unruled.Reject(_problems, "type", "The rules do not run other carriers. Add dispatch: {method: optimal}.");
        }

        if (study == Study.Plan)
        {
            CheckPlannedNetworks(system);
        }
        else
        {
            gasSystem.CheckLinepack(_problems);
        }

        if (assets.Count == 0 && gas.Nodes.Count == 0)
        {
            _problems.Add(root.Where, "The case has nothing to study. Add 'assets'.");
        }

        _problems.ThrowIfAny();
        return system;
    }

    private Named<T> ReadNamed<T>(string section)
        where T : Settings =>
        new(
            binder
                .Entries(root[section], section)
                .Select(entry => binder.Bind<T>(entry.Value, $"{section}.{entry.Key}"))
                .OfType<Settings>()
        );

    private Case ReadBySteps() =>
        _bySteps ??= new CaseReader(new Binder(new Problems(), binder.SeriesFiles), root, defaultName, null)
        {
            ServesPlan = true,
        }.Read(Study.Simulate);

    private Foresight? ReadForesight()
    {
        var drawn = binder.Adjustments ?? new Adjustments();
        var hasForecasts = Forecasts.AreIn(root);
        if (drawn.KnownAt is not null || !(hasForecasts || drawn.OutageStarts.Count > 0))
        {
            return null;
        }

        Case Read(int step, Case? earlier)
        {
            var known = new Binder(new Problems(), binder.SeriesFiles) { Adjustments = drawn.AsKnownAt(step) };
            return new CaseReader(known, root, defaultName, earlier ?? (hasForecasts ? null : baseline)).Read(
                Study.Simulate
            );
        }

        return new Foresight(hasForecasts, [.. drawn.OutageStarts], Read);
    }

    private Lazy<Case>? Original()
    {
        if (baseline is not null && binder.Adjustments?.Perturbations.Count > 0)
        {
            return new(baseline);
        }

        return binder.Horizon is StageHorizon { Chronology: not null } ? new(ReadBySteps) : null;
    }

    private static IEnumerable<string> Keys(Node? node) =>
        (node as MapNode)?.Entries.Select(entry => entry.Key)
        ?? (node as ListNode)?.Items.OfType<ScalarNode>().Select(item => item.Text)
        ?? [];

    // A changed document shares the nodes that were not changed.
    private T? Unchanged<T>(T? earlier, Node? node)
        where T : Settings =>
        _sameContext
        && earlier is not null
        && ReferenceEquals(earlier.Source.Entries, (node as MapNode)?.Entries)
        && binder.Adjustments?.Touches(earlier.Path) != true
            ? earlier
            : null;

    private void CheckPlannedNetworks(Case system)
    {
        foreach (
            var (i, pipe) in system
                .Gas.Links.Index()
                .Where(link => system.Gas.Network.Links[link.Index].Law is not null)
        )
        {
            if (double.IsInfinity(GasNetworkTerms.MaxFlow(system, i)))
            {
                pipe.Reject(
                    _problems,
                    null,
                    "A plan divides a pipe's pressure drop into segments up to its 'capacity'. Give one, or give its nodes a 'max_pressure'."
                );
            }
        }

        foreach (
            var branch in system.Power.Network.Branches.Where(branch => branch is { InService: true, Reactance: 0 })
        )
        {
            system.Power.Settings.Reject(
                _problems,
                "file",
                $"Branch {branch.Name} has no reactance, which a plan needs. Give it a small one."
            );
        }
    }

    private MatpowerCase? ReadMatpower() =>
        NodePath.Find(root, "power.file") is ScalarNode file
            ? _problems.Try(() =>
                binder.Files.Open(file.Text, file.Where) is [var only]
                    ? MatpowerCase.Of(only)
                    : throw new InputException(file.Where, "power.file: Name one file.")
            )
            : null;

    // Names come straight from the document, so that a fault in one entry does not make others seem wrong.
    private void DeclareNames(MatpowerCase? matpower)
    {
        if (matpower is not null || NodePath.Find(root, "power.file") is null)
        {
            binder.Names["bus"] =
            [
                .. matpower?.Buses.Select(bus => bus.Name) ?? Keys(NodePath.Find(root, "power.buses")),
            ];
        }

        binder.Names["node"] = [.. Keys(NodePath.Find(root, "gas.nodes"))];
        binder.Names["place"] = [.. Keys(root["places"])];
        binder.Names[CarrierUnit.HydrogenPlaces] = PlaceSettings.OfHydrogen(root["places"]);
        foreach (var type in AssetTypes.ByName.Keys)
        {
            binder.Names[type] = [];
        }

        foreach (var entry in (root["assets"] as MapNode)?.Entries ?? [])
        {
            var type = TypeOf(entry)?.Text ?? "";
            foreach (var kind in AssetTypes.ByName.ContainsKey(type) ? [type] : AssetTypes.ByName.Keys.ToArray())
            {
                binder.Names[kind].Add(entry.Key);
            }
        }
    }

    // Other quantities may be given by mass or energy, so these two come first. Their faults are reported with the section.
    private void DeclareGas()
    {
        if (NodePath.Find(root, "gas.density") is { } density)
        {
            binder.Units.GasDensity = binder.Quantity(density, "gas.density", Measure.Density, Allowed.Positive) ?? 1;
        }

        if (NodePath.Find(root, "gas.heating_value") is { } heatingValue)
        {
            binder.Units.HeatingValue = binder.Quantity(
                heatingValue,
                "gas.heating_value",
                Measure.HeatingValue,
                Allowed.Positive
            ) ?? 1;
        }
    }

    private static ScalarNode? TypeOf(MapEntry asset) => (asset.Value as MapNode)?["type"] as ScalarNode;

    private Asset? ReadAsset(MapEntry entry)
    {
        if (_sameContext && Unchanged(baseline!.Asset(entry.Key), entry.Value) is { } unchanged)
        {
            return unchanged;
        }

        var path = $"assets.{entry.Key}";
        var type = TypeOf(entry);
        if (type is not null && AssetTypes.ByName.TryGetValue(type.Text, out var settings))
        {
            return (Asset?)binder.Bind(settings, entry.Value, path, entry.Key);
        }

        _problems.Add(
            type?.Where ?? entry.Where,
            type is null
                ? $"{path}: 'type' is missing. Choose from: {string.Join(", ", AssetTypes.ByName.Keys)}."
                : $"{path}.type: Unknown type {Spelling.Quote(type.Text)}. {Spelling.Suggest(type.Text, AssetTypes.ByName.Keys)}"
        );
        return null;
    }

    private void AddFileAssets(List<Asset> assets, MatpowerAssets fromFile)
    {
        var declared = assets.DistinctBy(asset => asset.Name).ToDictionary(asset => asset.Name);
        foreach (var asset in _problems.Try(() => fromFile.Create().ToList()) ?? [])
        {
            // An asset of the case with the same name takes the place of the file's.
            if (!declared.ContainsKey(asset.Name))
            {
                assets.Add(asset);
            }
        }
    }
}
