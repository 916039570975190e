using System.Globalization;
using System.Runtime.CompilerServices;
using IesActors.Input.Files;
using PureHDF;

namespace IesActors.Input.Importing.Pypsa;

/// <summary>Reads the netCDF-4 file that PyPSA exports: LIST_i has the names, LIST_ATTRIBUTE a column, and LIST_t_ATTRIBUTE a series.</summary>
internal sealed class NetCdfFile
{
    private const string Remedy = "Write it again with PyPSA's export_to_netcdf or export_to_csv_folder.";

    private readonly Location _where;
    private readonly Dictionary<string, IH5Dataset> _variables;
    private readonly PypsaNetwork _network;

    private NetCdfFile(string path, IH5Group root)
    {
        _where = new(path);
        _network = new(path);
        _variables = root.Children().OfType<IH5Dataset>().ToDictionary(variable => variable.Name);
        _network.Name = TextAttribute(root, "network_name");
    }

    public static bool Recognises(CaseFile file) =>
        file.Bytes is [0x89, (byte)'H', (byte)'D', (byte)'F', ..]
        || file.Name.EndsWith(".nc", StringComparison.OrdinalIgnoreCase);

    public static PypsaNetwork Read(CaseFile file)
    {
        try
        {
            using var root = H5File.Open(new BoundedStream(file.Bytes));
            return new NetCdfFile(file.Name, root).Read();
        }
        // The library has no exception of its own for a damaged file.
        catch (Exception error) when (error is not InputException)
        {
            throw new InputException(
                new Location(file.Name),
                $"This is damaged, cut short, or not in the netCDF-4 format. {Remedy}"
            );
        }
    }

    private static string? TextAttribute(IH5Object owner, string name) =>
        owner.AttributeExists(name)
        && owner.Attribute(name)
            is {
                Type.Class: H5DataTypeClass.String or H5DataTypeClass.VariableLength,
                Space.Type: not H5DataspaceType.Null
            } text
            ? text.Read<string[]>().FirstOrDefault()
            : null;

    private static double Cells(IH5Dataset variable) =>
        variable.Space.Dimensions.Aggregate(1.0, (cells, length) => cells * length);

    private static double[] Numbers(IH5Dataset variable)
    {
        double[] As<T>(Converter<T, double> convert) => Array.ConvertAll(variable.Read<T[]>(), convert);

        return Cells(variable) == 0
            ? []
            : (variable.Type.Class, variable.Type.Size) switch
            {
                (H5DataTypeClass.FloatingPoint, 8) => variable.Read<double[]>(),
                (H5DataTypeClass.FloatingPoint, 4) => As<float>(value => value),
                (H5DataTypeClass.FixedPoint, 8) => As<long>(value => value),
                (H5DataTypeClass.FixedPoint, 4) when variable.Type.FixedPoint.IsSigned => As<int>(value => value),
                (H5DataTypeClass.FixedPoint, 1) when variable.Type.FixedPoint.IsSigned => As<sbyte>(value => value),
                _ => throw new InvalidDataException(),
            };
    }

    private PypsaNetwork Read()
    {
        if (!_variables.ContainsKey("buses_i"))
        {
            throw new InputException(
                _where,
                $"This is no PyPSA network in the netCDF format, since it has no variable buses_i. {Remedy}"
            );
        }

        // Compressed data can be far larger than its file.
        if (
            _variables.Values.Sum(Cells) > Limits.Cells
            || _variables.Values.Any(variable => variable.Space.Dimensions.Any(length => length > Limits.Entries))
        )
        {
            throw new InputException(
                _where,
                $"This has more than {Limits.Cells:N0} values, or more than {Limits.Entries:N0} in one list. Export fewer snapshots or components."
            );
        }

        foreach (var list in PypsaNetwork.Lists)
        {
            var index = _variables.ContainsKey($"{list}_i") ? $"{list}_i" : list;
            var table = _network.Tables[list] = new(list, _where);
            Array.ForEach(_variables.ContainsKey(index) ? Texts(index) : [], name => table.Add(name, _where));
        }

        foreach (var name in _variables.Keys.Order(StringComparer.Ordinal))
        {
            ReadVariable(name);
        }

        _network.Start = Start();
        return _network;
    }

    private void ReadVariable(string name)
    {
        if (
            Array.Find(PypsaNetwork.Lists, list => name.StartsWith($"{list}_", StringComparison.Ordinal))
            is not { } owner
        )
        {
            _network.Unread.AddRange(
                PypsaNetwork.Lists.Contains(name) || !name.EndsWith("_i", StringComparison.Ordinal) ? [] : [name[..^2]]
            );
            return;
        }

        var table = _network.Tables[owner];
        var attribute = name[(owner.Length + 1)..];
        if (
            attribute == "i"
            || (attribute.EndsWith("_i", StringComparison.Ordinal) && _variables.ContainsKey(name[..^2]))
        )
        {
            return;
        }

        if (_variables[name].AttributeExists("scale_factor") || _variables[name].AttributeExists("add_offset"))
        {
            throw new InputException(_where, $"{name}: Packed numbers are not read. {Remedy}");
        }

        if (!attribute.StartsWith("t_", StringComparison.Ordinal))
        {
            RequireShape(name, table.Rows.Count);
            table.Columns[attribute] = Texts(name);
        }
        else if (!PypsaAttributes.IsWithoutEffect(owner, attribute[2..]))
        {
            var names = Texts($"{name}_i");
            RequireShape(name, _network.Snapshots, names.Length);
            var values = Numbers(_variables[name]);
            double[] Column(int column) =>
                [.. Enumerable.Range(0, _network.Snapshots).Select(row => values[(row * names.Length) + column])];

            table.Series[attribute[2..]] = new(
                _where,
                names.Index().ToDictionary(entry => entry.Item, entry => Column(entry.Index))
            );
        }
    }

    private void RequireShape(string name, params int[] lengths)
    {
        if (!_variables[name].Space.Dimensions.SequenceEqual(lengths.Select(length => (ulong)length)))
        {
            throw new InputException(
                _where,
                $"{name}: Expected {string.Join(" × ", lengths)} values. Scenarios and piecewise curves are not modelled, so export the network without them."
            );
        }
    }

    private string[] Texts(string name) =>
        _variables[name] is { Type.Class: H5DataTypeClass.String or H5DataTypeClass.VariableLength } variable
        && Cells(variable) > 0
            ? Array.ConvertAll(variable.Read<string?[]>(), text => text ?? "")
            : Array.ConvertAll(Numbers(_variables[name]), value =>
                double.IsNaN(value) ? "" : value.ToString(CultureInfo.InvariantCulture)
            );

    // Times count from a date that is given as "hours since 2019-01-01 00:00:00", which is the first of them.
    private DateTime? Start() =>
        (_variables.GetValueOrDefault("snapshots_snapshot") ?? _variables.GetValueOrDefault("snapshots")) is { } times
        && TextAttribute(times, "units")?.Split(" since ") is [_, var origin]
        && Numbers(times) is [0, ..]
        && DateTime.TryParse(origin, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal, out var start)
            ? start
            : null;

    /// <summary>Ends the reading of a damaged file whose parts refer to one another in a circle, or to what lies past its end.</summary>
    private sealed class BoundedStream(byte[] bytes) : MemoryStream(bytes, writable: false)
    {
        private long _readsLeft = 1_000_000 + (20L * bytes.Length);

        // Every other way to read a derived stream leads here.
        public override int Read(byte[] buffer, int offset, int count)
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
            return --_readsLeft < 0 || count > Length - Position
                ? throw new EndOfStreamException()
                : base.Read(buffer, offset, count);
        }

        public override int ReadByte() =>
            --_readsLeft < 0 || Position >= Length ? throw new EndOfStreamException() : base.ReadByte();
    }
}
