using System.Numerics;
using IesActors.Networks;
using IesActors.Networks.Optimal;
using IesActors.Networks.Power;

namespace IesActors.Model.Grids;

/// <summary>What a generator gives in MVA, and what that costs in $/h.</summary>
internal sealed record GeneratorOutput(MatpowerGenerator Generator, Complex Power, double Cost);

/// <summary>The optimal flow that a MATPOWER file describes, as MATPOWER reads it.</summary>
internal sealed class MatpowerProblem
{
    // Files round their points, so the slope of a straight curve may fall by this share.
    private const double RoundingOfSlopes = 1e-4;

    private readonly MatpowerCase _file;
    private readonly bool _isDc;
    private readonly Problems _problems = new();
    private readonly List<Supply> _supplies = [];
    private readonly List<Plant> _plants = [];
    private readonly List<MatpowerCost> _bentCosts = [];

    /// <exception cref="InputException">The file has no costs, or limits that contradict each other.</exception>
    /// <exception cref="NoSolutionException">No generator reaches some demand.</exception>
    public MatpowerProblem(MatpowerCase file, bool isDc, double loadScale)
    {
        _file = file;
        _isDc = isDc;
        if (file.Costs is null)
        {
            throw new InputException(
                new Location(file.File),
                "An optimal flow needs the generators' costs. Add mpc.gencost, or leave out --optimal."
            );
        }

        foreach (var generator in file.Generators)
        {
            _problems.Try(() => Add(generator));
        }

        var network = Energised();
        CheckLimits(network);
        _problems.ThrowIfAny();
        Problem = new(
            network,
            Array.ConvertAll(file.Demand, demand => demand * loadScale),
            [.. _supplies],
            [
                .. file.Ratings.Zip(file.AngleLimits, (rating, angle) =>
                    new BranchLimits(rating, angle.Least, angle.Most)
                ),
            ],
            isDc
        );
        RequireGenerators();
    }

    public FlowProblem Problem { get; }

    public IEnumerable<string> Warnings()
    {
        if (_bentCosts is [var bent, ..])
        {
            yield return $"{bent.Where}: This cost may not be convex, so a cheaper flow than the one found may exist.";
        }

        if (!_isDc && Array.Find(_file.Generators, generator => generator.HasCapabilityCurve) is { } curved)
        {
            yield return $"{curved.Where}: Capability curves are left out, so only Qmin and Qmax limit the reactive power.";
        }
    }

    public GeneratorOutput[] Outputs(FlowOptimum optimum) =>
        [
            .. _plants.Select(plant =>
            {
                var power = Complex.Zero;
                for (var i = plant.FirstSupply; i < plant.EndOfSupplies; i++)
                {
                    power += _supplies[i].Direction * optimum.Outputs[i];
                }

                var cost = plant.ActiveCost.At(power.Real) + (plant.ReactiveCost?.At(power.Imaginary) ?? 0);
                return new GeneratorOutput(plant.Generator, power, cost);
            }),
        ];

    private static bool IsRange(double least, double most) =>
        least <= most && least < double.PositiveInfinity && most > double.NegativeInfinity;

    private Plant Add(MatpowerGenerator generator)
    {
        if (!IsRange(generator.MinOutput, generator.MaxOutput))
        {
            throw new InputException(
                generator.Where,
                "The generator's Pmin lies above its Pmax. Swap or correct them."
            );
        }

        if (!_isDc && !IsRange(generator.MinReactive, generator.MaxReactive))
        {
            throw new InputException(
                generator.Where,
                "The generator's Qmin lies above its Qmax. Swap or correct them."
            );
        }

        var first = _supplies.Count;
        var activeCost = MatpowerCost.OfActivePower(_file, generator);
        var ratio = _isDc ? 0 : FixedReactiveRatio(generator);
        AddSupplies(generator.Bus, new Complex(1, ratio ?? 0), generator.MinOutput, generator.MaxOutput, activeCost);
        var reactiveCost = ratio is null ? MatpowerCost.OfReactivePower(_file, generator) : null;
        if (reactiveCost is not null)
        {
            AddSupplies(
                generator.Bus,
                Complex.ImaginaryOne,
                generator.MinReactive,
                generator.MaxReactive,
                reactiveCost
            );
        }

        _plants.Add(new(generator, first, _supplies.Count, activeCost, reactiveCost));
        return _plants[^1];
    }

    // A generator that can only draw power is a dispatchable load. One reactive limit beside a zero gives its power factor.
    private static double? FixedReactiveRatio(MatpowerGenerator generator)
    {
        var reactive = generator.MinReactive + generator.MaxReactive;
        var isLoad = generator is { MinOutput: < 0, MaxOutput: 0 } and ({ MinReactive: 0 } or { MaxReactive: 0 });
        return isLoad && double.IsFinite(reactive) ? reactive / generator.MinOutput : null;
    }

    // Each straight piece is a supply of its own, and rising slopes fill them in order.
    private void AddSupplies(int bus, Complex direction, double least, double most, MatpowerCost cost)
    {
        var corners = cost.Corners(least, most);
        _supplies.Add(new(bus, direction, least, corners[1], cost.From(least)));
        var steepest = cost.From(least).Derivative.At(0);
        for (var i = 1; i < corners.Length - 1; i++)
        {
            var slope = cost.From(corners[i]).Derivative.At(0);
            if (slope < steepest - (RoundingOfSlopes * Math.Abs(steepest)))
            {
                throw new InputException(
                    cost.Where,
                    $"The slope of this cost falls from {steepest:G6} to {slope:G6} at an output of {corners[i]:G6}. An optimal flow needs slopes that do not fall. Correct the points."
                );
            }

            steepest = Math.Max(steepest, slope);
            _supplies.Add(new(bus, direction, 0, corners[i + 1] - corners[i], new(slope, 0)));
        }

        if (cost.Polynomial is { IsSurelyConvex: false } && most > least)
        {
            _bentCosts.Add(cost);
        }
    }

    // Every voltage is chosen, so a generator at a load bus can energise an island too.
    private PowerNetwork Energised()
    {
        var network = new PowerNetwork(_file.BaseMva, _file.Buses, _file.Branches);
        var buses = _file.Buses.ToArray();
        var unreached = _file.Generators.Where(generator => network.Buses[generator.Bus].Role == BusRole.Dead);
        foreach (
            var atBus in unreached.GroupBy(generator => generator.Bus).DistinctBy(bus => network.IslandOf[bus.Key])
        )
        {
            buses[atBus.Key] = buses[atBus.Key] with
            {
                Role = BusRole.Reference,
                MinReactive = atBus.Sum(generator => generator.MinReactive),
                MaxReactive = atBus.Sum(generator => generator.MaxReactive),
            };
        }

        return new(_file.BaseMva, buses, _file.Branches);
    }

    private void CheckLimits(PowerNetwork network)
    {
        foreach (var (i, bus) in network.Buses.Index())
        {
            if (!_isDc && bus.Role != BusRole.Dead && !IsRange(bus.MinVoltage, bus.MaxVoltage))
            {
                _problems.Add(_file.WhereIsBus(i), "The bus's Vmin lies above its Vmax. Swap or correct them.");
            }
        }

        foreach (var (i, (least, most)) in _file.AngleLimits.Index())
        {
            if (network.IsLive(network.Branches[i]) && !IsRange(least, most))
            {
                _problems.Add(
                    _file.WhereIsBranch(i),
                    "The branch's angmin lies above its angmax. Swap or correct them."
                );
            }
        }
    }

    private void RequireGenerators()
    {
        foreach (var (i, bus) in Problem.Network.Buses.Index())
        {
            if (bus.Role == BusRole.Dead && Problem.Demand[i].Real > 0 && !_file.IsIsolated(i))
            {
                throw new NoSolutionException(
                    $"{_file.WhereIsBus(i)}: No generator reaches bus {bus.Name}, so no flow meets its demand. Connect it, or give it type 4 to leave it out."
                );
            }
        }
    }

    private sealed record Plant(
        MatpowerGenerator Generator,
        int FirstSupply,
        int EndOfSupplies,
        MatpowerCost ActiveCost,
        MatpowerCost? ReactiveCost
    );
}
