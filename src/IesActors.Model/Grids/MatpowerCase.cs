using System.Numerics;
using System.Runtime.CompilerServices;
using IesActors.Input.Files;
using IesActors.Input.Matpower;
using IesActors.Networks.Power;

namespace IesActors.Model.Grids;

/// <summary>Row is the generator's row of mpc.gen, from 0.</summary>
internal sealed record MatpowerGenerator(
    int Row,
    int Bus,
    Complex Output,
    double MinOutput,
    double MaxOutput,
    Location Where
)
{
    public double MinReactive { get; init; }

    public double MaxReactive { get; init; }

    /// <summary>The file narrows its reactive limits as its output changes.</summary>
    public bool HasCapabilityCurve { get; init; }

    public string Name => $"gen_{Row + 1}";
}

/// <summary>The tables of a MATPOWER file, checked and given the meaning they have in MATPOWER.</summary>
internal sealed class MatpowerCase
{
    private const int Isolated = 4;
    private static readonly ConditionalWeakTable<CaseFile, MatpowerCase> Parsed = [];

    // The tables that are read, and those that only describe others.
    private static readonly string[] NeedNoWarning =
    [
        "bus",
        "gen",
        "branch",
        "gencost",
        "areas",
        "dclinecost",
        "bus_geo",
    ];

    private readonly Dictionary<double, int> _rowOfBus = [];
    private readonly Problems _problems = new();
    private readonly Matrix _bus;
    private readonly Matrix _branch;

    private MatpowerCase(CaseFile file)
    {
        File = file.Name;
        var fields = MatpowerReader.Read(file);
        BaseMva = fields.GetValueOrDefault("baseMVA") is { IsScalar: true, Cells: [> 0 and < 1e12 and var baseMva] }
            ? baseMva
            : 0;
        if (BaseMva == 0)
        {
            _problems.Add(new(File), "mpc.baseMVA must be a positive number. Add it, as in mpc.baseMVA = 100;");
        }

        _bus = Table(fields, "bus", 13, finite: [0, 1, 2, 3, 4, 5, 7, 8]);
        var (gen, branch) = (
            Table(fields, "gen", 10, finite: [0, 1, 2, 5, 7]),
            Table(fields, "branch", 11, finite: [0, 1, 2, 3, 4, 8, 9, 10])
        );
        _problems.ThrowIfAny();
        Buses = [.. Enumerable.Range(0, _bus.Rows).Select(ReadBus)];
        Demand = [.. Enumerable.Range(0, _bus.Rows).Select(i => new Complex(_bus[i, 2], _bus[i, 3]))];
        Generators = [.. Enumerable.Range(0, gen.Rows).Select(i => ReadGenerator(gen, i)).OfType<MatpowerGenerator>()];
        Branches = [.. Enumerable.Range(0, branch.Rows).Select(i => ReadBranch(branch, i))];
        Ratings =
        [
            .. Enumerable.Range(0, branch.Rows).Select(i => branch[i, 5] > 0 ? branch[i, 5] : double.PositiveInfinity),
        ];
        EmergencyRatings = [.. Ratings.Select((rating, i) => branch[i, 7] > 0 ? branch[i, 7] : rating)];
        AngleLimits = [.. Enumerable.Range(0, branch.Rows).Select(i => ReadAngleLimits(branch, i))];
        GeneratorRows = gen.Rows;
        _branch = branch;
        Costs = fields.GetValueOrDefault("gencost");
        _problems.ThrowIfAny();
        PromoteReferences();
        foreach (
            var (name, table) in fields.Where(field =>
                field.Value.Cells.Length > 1 && !NeedNoWarning.Contains(field.Key)
            )
        )
        {
            var reason =
                name == "dcline"
                    ? ", as MATPOWER does by default"
                    : ", so the results are those of the network without it";
            Warnings.Add($"{File}:{table.Lines[0]}: mpc.{name} is left out{reason}.");
        }
    }

    public string File { get; }

    public double BaseMva { get; }

    public Bus[] Buses { get; }

    public Complex[] Demand { get; }

    /// <summary>Those in service.</summary>
    public MatpowerGenerator[] Generators { get; }

    /// <summary>With those out of service.</summary>
    public int GeneratorRows { get; }

    public Branch[] Branches { get; }

    public double[] Ratings { get; }

    /// <summary>A branch's rateC, or its rateA if it has none.</summary>
    public double[] EmergencyRatings { get; }

    /// <summary>Of θ_from − θ_to, in radians.</summary>
    public (double Least, double Most)[] AngleLimits { get; }

    public Matrix? Costs { get; }

    public List<string> Warnings { get; } = [];

    /// <summary>Generation less demand at each bus.</summary>
    public Complex[] Injections()
    {
        var injections = Array.ConvertAll(Demand, demand => -demand);
        Array.ForEach(Generators, generator => injections[generator.Bus] += generator.Output);
        return injections;
    }

    public static MatpowerCase Of(CaseFile file) => Parsed.GetValue(file, static file => new MatpowerCase(file));

    public Location WhereIsBus(int bus) => Where(_bus, bus);

    public Location WhereIsBranch(int branch) => Where(_branch, branch);

    /// <summary>The file itself takes the bus out of service.</summary>
    public bool IsIsolated(int bus) => _bus[bus, 1] == Isolated;

    private Location Where(Matrix table, int row) => new(File, table.Lines[row]);

    private Matrix Table(Dictionary<string, Matrix> fields, string name, int columns, int[] finite)
    {
        if (!fields.TryGetValue(name, out var table) || (table.Rows == 0 && name == "bus"))
        {
            _problems.Add(
                new(File),
                $"mpc.{name} is missing or empty. A MATPOWER case (version 2) needs mpc.bus, mpc.gen and mpc.branch."
            );
            return new Matrix(0, [], []);
        }

        for (var row = 0; row < table.Rows; row++)
        {
            if (
                table.Columns < columns
                || finite.Any(column => !double.IsFinite(table[row, column]))
                || Enumerable.Range(0, columns).Any(column => double.IsNaN(table[row, column]))
            )
            {
                _problems.Add(
                    Where(table, row),
                    $"A row of mpc.{name} needs at least {columns} numbers, and only limits may be infinite. Correct this one."
                );
                break;
            }
        }

        return table;
    }

    private Bus ReadBus(int row)
    {
        if (
            !_rowOfBus.TryAdd(_bus[row, 0], row)
            || !double.IsInteger(_bus[row, 0])
            || _bus[row, 1] is not (1 or 2 or 3 or Isolated)
        )
        {
            _problems.Add(
                Where(_bus, row),
                $"Bus {_bus[row, 0]} needs a whole number of its own and a type from 1 to 4. Correct this row."
            );
        }

        return new Bus($"{_bus[row, 0]}")
        {
            Voltage = _bus[row, 7] > 0 ? _bus[row, 7] : 1,
            Angle = double.DegreesToRadians(_bus[row, 8]),
            Shunt = new Complex(_bus[row, 4], _bus[row, 5]),
            MinReactive = 0,
            MaxReactive = 0,
            MaxVoltage = _bus[row, 11] > 0 ? _bus[row, 11] : double.PositiveInfinity,
            MinVoltage = _bus[row, 12],
        };
    }

    private int BusAt(Matrix table, int row, int column)
    {
        if (!_rowOfBus.TryGetValue(table[row, column], out var bus))
        {
            _problems.Add(
                Where(table, row),
                $"There is no bus {table[row, column]}. {Spelling.Suggest($"{table[row, column]}", Buses.Select(known => known.Name))}"
            );
        }

        return bus;
    }

    // A bus regulates only while a generator there is in service, and then at that generator's voltage.
    private MatpowerGenerator? ReadGenerator(Matrix gen, int row)
    {
        var bus = BusAt(gen, row, 0);
        if (gen[row, 7] <= 0 || _bus[bus, 1] == Isolated)
        {
            return null;
        }

        if (_bus[bus, 1] is 2 or 3)
        {
            if (gen[row, 5] <= 0)
            {
                _problems.Add(Where(gen, row), "The generator's voltage Vg must be positive. Correct it.");
            }

            Buses[bus] = Buses[bus] with
            {
                Role = _bus[bus, 1] == 3 ? BusRole.Reference : BusRole.Regulated,
                Voltage = gen[row, 5],
                MaxReactive = Buses[bus].MaxReactive + gen[row, 3],
                MinReactive = Buses[bus].MinReactive + gen[row, 4],
            };
        }

        return new(
            row,
            bus,
            new Complex(gen[row, 1], _bus[bus, 1] == 1 ? gen[row, 2] : 0),
            gen[row, 9],
            gen[row, 8],
            Where(gen, row)
        )
        {
            MinReactive = gen[row, 4],
            MaxReactive = gen[row, 3],
            HasCapabilityCurve = gen[row, 10] != gen[row, 11],
        };
    }

    // Two zeros mean no limits, and so does a whole turn on either side.
    private static (double Least, double Most) ReadAngleLimits(Matrix branch, int row)
    {
        var least = branch[row, 11];
        var most = branch[row, 12];
        var isFree = least == 0 && most == 0;
        return (
            isFree || least <= -360 ? double.NegativeInfinity : double.DegreesToRadians(least),
            isFree || most >= 360 || branch.Columns < 13 ? double.PositiveInfinity : double.DegreesToRadians(most)
        );
    }

    private Branch ReadBranch(Matrix table, int row)
    {
        var (from, to) = (BusAt(table, row, 0), BusAt(table, row, 1));
        var inService = table[row, 10] != 0 && _bus[from, 1] != Isolated && _bus[to, 1] != Isolated;
        if (
            inService
            && (table[row, 0] == table[row, 1] || (table[row, 2] == 0 && table[row, 3] == 0) || table[row, 8] < 0)
        )
        {
            _problems.Add(
                Where(table, row),
                "A branch needs two different buses, an impedance, and a ratio that is not negative. Correct this row."
            );
        }

        return new Branch($"{row + 1}", from, to, table[row, 2], table[row, 3])
        {
            Charging = table[row, 4],
            Tap = table[row, 8] == 0 ? 1 : table[row, 8],
            Shift = double.DegreesToRadians(table[row, 9]),
            InService = inService,
        };
    }

    // An island without a reference takes its first regulated bus, as MATPOWER does for a whole case.
    private void PromoteReferences()
    {
        var islandOf = PowerNetwork.FindIslands(Buses.Length, Branches, out _);
        var served = Enumerable
            .Range(0, Buses.Length)
            .Where(i => Buses[i].Role == BusRole.Reference)
            .Select(i => islandOf[i])
            .ToHashSet();
        for (var i = 0; i < Buses.Length; i++)
        {
            if (Buses[i].Role == BusRole.Regulated && served.Add(islandOf[i]))
            {
                Buses[i] = Buses[i] with { Role = BusRole.Reference };
                Warnings.Add($"The island of bus {Buses[i].Name} has no reference bus, so that bus balances it.");
            }
        }
    }
}
