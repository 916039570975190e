namespace IesActors.Input.GasFiles;

/// <summary>What one unit of a matgas file's pressures, lengths, diameters and flows is in Pa, m and kg/s.</summary>
internal sealed record MatgasUnits(double Pressure, double Length, double Diameter, double Flow)
{
    public const double Atmosphere = 101_325;

    private const double Inch = 0.0254;
    private const double Foot = 12 * Inch;

    /// <summary>The gas constant is that of the file's gas, in J/(kg·K).</summary>
    public static MatgasUnits Of(MatgasTables file, double gasConstant)
    {
        var gas = file.Values;
        var units = file.Units switch
        {
            "si" => new MatgasUnits(1, 1, 1, 1),

            // psi, miles, inches and million cubic feet a day. GasModels measures those at one atmosphere and the file's temperature.
            "usc" or "english" => new MatgasUnits(
                6894.757293168,
                5280 * Foot,
                Inch,
                1e6 * Math.Pow(Foot, 3) / 86_400 * Atmosphere / (gasConstant * gas["temperature"])
            ),
            _ => throw new InputException(
                gas.Where,
                $"The file's units are {Spelling.Quote(file.Units)}. Set mgc.units to 'si' or 'usc'."
            ),
        };
        return (gas.Optional("is_per_unit") ?? gas.Optional("per_unit")) == 1
            ? units with
            {
                Pressure = units.Pressure * gas["base_pressure"],
                Length = units.Length * gas["base_length"],
                Flow = units.Flow * gas["base_flow"],
            }
            : units;
    }
}
