namespace IesActors.Input.Units;

/// <summary>Every symbol a unit may be built from. Case matters: mW is not MW.</summary>
internal static class UnitSymbols
{
    public static readonly Dictionary<string, Unit> All = Build();

    private static Dictionary<string, Unit> Build()
    {
        var symbols = new Dictionary<string, Unit>(StringComparer.Ordinal);
        void Add(string names, Unit unit, string prefixes = "")
        {
            foreach (var name in names.Split(' '))
            {
                symbols[name] = unit;
                foreach (var prefix in prefixes)
                {
                    symbols[prefix + name] = unit.Scaled(Prefix(prefix));
                }
            }
        }

        var (metre, second, kilogram) = (
            new Unit(1, new(Length: 1)),
            new Unit(1, new(Time: 1)),
            new Unit(1, new(Mass: 1))
        );
        var cubicMetre = Unit.One.Times(metre, 3);
        var joule = kilogram.Times(metre, 2).Times(second, -2);
        var (watt, pascal, volt) = (joule.Times(second, -1), joule.Times(metre, -3), new Unit(1, new(Voltage: 1)));

        Add("1", Unit.One);
        Add("%", Unit.One.Scaled(0.01));
        Add("pu p.u.", new Unit(1, new(PerUnit: 1)));
        Add("m", metre, "kcmuµμ");
        Add("dam", metre.Scaled(10));
        Add("hm", metre.Scaled(100));
        Add("dm", metre.Scaled(0.1));
        Add("mi mile miles", metre.Scaled(1609.344));
        Add("ft", metre.Scaled(0.3048));
        Add("in inch", metre.Scaled(0.0254));
        Add("s sec second seconds", second);
        Add("min minute minutes", second.Scaled(60));
        Add("h hr hour hours", second.Scaled(3600));
        Add("d day days", second.Scaled(86400));
        Add("week weeks", second.Scaled(604800));
        Add("a y yr year years", second.Scaled(8760 * 3600));
        Add("mph", metre.Times(second, -1).Scaled(0.44704));
        Add("kn knots", metre.Times(second, -1).Scaled(1852.0 / 3600));
        Add("g", kilogram.Scaled(1e-3), "k");
        Add("t tonne tonnes", kilogram.Scaled(1e3));
        Add("kt", kilogram.Scaled(1e6));
        Add("Mt", kilogram.Scaled(1e9));
        Add("Nm3", cubicMetre);
        Add("L l", cubicMetre.Scaled(1e-3), "MG");
        Add("bcm", cubicMetre.Scaled(1e9));
        Add("J", joule, "kMGTP");
        Add("Wh", joule.Scaled(3600), "kMGT");
        Add("cal", joule.Scaled(4.1868), "kMG");
        Add("Btu BTU", joule.Scaled(1055.05585262));
        Add("therm", joule.Scaled(1055.05585262e5));
        Add("MMBtu MMBTU mmBtu", joule.Scaled(1055.05585262e6));
        Add("W Wp VA var VAr VAR Var", watt, "kMGT");
        Add("Pa", pascal, "hkMmuµμ");
        Add("cP", pascal.Times(second).Scaled(1e-3));
        Add("bar bara", pascal.Scaled(1e5), "m");
        Add("barg", pascal.Scaled(1e5) with { Offset = 101325 }, "m");
        Add("atm", pascal.Scaled(101325));
        Add("psi psia", pascal.Scaled(6894.757293168));
        Add("psig", pascal.Scaled(6894.757293168) with { Offset = 101325 });
        Add("K", new Unit(1, new(Temperature: 1)));
        Add("°C degC C", new Unit(1, new(Temperature: 1), 273.15));
        Add("°F degF", new Unit(5.0 / 9, new(Temperature: 1), 459.67 * 5 / 9));
        Add("rad", new Unit(1, new(Angle: 1)));
        Add("deg °", new Unit(Math.PI / 180, new(Angle: 1)));
        Add("V", volt, "k");
        Add("ohm Ohm Ω", Unit.One.Times(volt, 2).Times(watt, -1), "m");
        Add("S", watt.Times(volt, -2), "muµμ");
        Add("$", new Unit(1, new(Money: 1)), "kM");
        foreach (var currency in "USD,EUR €,GBP £,AUD,CAD,NZD,CHF,DKK,NOK,SEK,PLN,BRL,ARS,CNY,JPY,INR".Split(','))
        {
            Add(currency, new Unit(1, new(Money: 1), Currency: currency[..3]), "kM");
        }

        return symbols;
    }

    private static double Prefix(char prefix) =>
        prefix switch
        {
            'P' => 1e15,
            'T' => 1e12,
            'G' => 1e9,
            'M' => 1e6,
            'k' => 1e3,
            'h' => 1e2,
            'c' => 1e-2,
            'm' => 1e-3,
            _ => 1e-6,
        };
}
