namespace IesActors.Model.Dispatching;

/// <summary>Where one asset's part of a period lies in the program, and what it adds that is no variable.</summary>
internal struct AssetTerms
{
    public Range Columns;
    public Range Entries;

    /// <summary>MW and Mvar into its bus.</summary>
    public double FixedPower;
    public double FixedReactive;

    /// <summary>m³/h into its node.</summary>
    public double FixedGas;

    /// <summary>What it asks for and may be denied, in MW, Mvar and m³/h.</summary>
    public double PowerDemand;
    public double ReactiveDemand;
    public double GasDemand;

    /// <summary>Its variable reactive power, if it has any.</summary>
    public Term Reactive;

    /// <summary>The row that holds it to its own rule.</summary>
    public int? RuleRow;
}
