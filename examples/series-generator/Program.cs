// Writes the synthetic series of the examples: dotnet run --project examples/series-generator -- examples
if (args is not [var examples] || !Directory.Exists(Path.Combine(examples, "two-towns")))
{
    Console.Error.WriteLine("Name the examples folder.");
    return 2;
}

File.WriteAllLines(Path.Combine(examples, "two-towns", "synthetic.csv"), TwoTowns(new Random(2017)));
File.WriteAllLines(Path.Combine(examples, "wind-trucks", "synthetic.csv"), WindTrucks(new Random(2024)));
File.WriteAllLines(Path.Combine(examples, "wind-hydrogen", "synthetic.csv"), WindHydrogen(new Random(2030)));
File.WriteAllLines(Path.Combine(examples, "starter", "load.csv"), TownLoad(new Random(2026)));
File.WriteAllLines(Path.Combine(examples, "starter", "sun.csv"), SunnyYear(new Random(2027)));
File.WriteAllLines(Path.Combine(examples, "battery-trader", "synthetic.csv"), SpotPrices(new Random(2028)));
return 0;

// A week, by the hour.
static IEnumerable<string> TownLoad(Random random)
{
    var noise = Noise(random, 3);
    return Enumerable
        .Range(0, 7 * 24)
        .Select(step =>
            $"{new DateTime(2026, 6, 1).AddHours(step):yyyy-MM-dd HH:mm},{10 * DailyShape((step % 24) + 0.5) * (1 + (0.04 * noise())):F2}"
        )
        .Prepend("time,load [MW]");
}

// The output of 1 MW of panels, with a row for each day and a column for each hour.
static IEnumerable<string> SunnyYear(Random random)
{
    yield return $"month,day,{string.Join(',', Enumerable.Range(1, 24))}";
    var cloud = Noise(random, 2);
    for (var day = new DateTime(2026, 1, 1); day.Year == 2026; day = day.AddDays(1))
    {
        var (summer, clear) = (
            -Math.Cos(Math.Tau * (day.DayOfYear + 10) / 365),
            Math.Clamp(0.75 + (0.25 * cloud()), 0.15, 1)
        );
        var hours = Enumerable
            .Range(0, 24)
            .Select(hour =>
                (0.62 + (0.2 * summer))
                * clear
                * Math.Cos(Math.PI * Math.Min(0.5, Math.Abs(hour - 11.5) / (12 + (3.5 * summer))))
            );
        yield return $"{day.Month},{day.Day},{string.Join(',', hours.Select(power => $"{power:0.##}"))}";
    }
}

// A summer month, by the hour.
static IEnumerable<string> TwoTowns(Random random)
{
    yield return "time,north_mw,south_mw,wind_m_s,irradiance_w_m2,air_c,price_per_mwh";
    var (wind, cloud, heat) = (Noise(random, 10), Noise(random, 14), Noise(random, 48));
    var (north, south, market) = (Noise(random, 3), Noise(random, 3), Noise(random, 4));
    for (var step = 0; step < 31 * 24; step++)
    {
        var (hour, warmth) = ((step % 24) + 0.5, heat());
        var shape = DailyShape(hour) * (1 + (0.05 * warmth));
        var speed = Math.Max(0, 5.6 + (2.2 * wind()) + (0.8 * Bump(hour, 15, 4)));
        var sun =
            980 * Math.Max(0, Math.Sin(Math.PI * (hour - 5.5) / 13.5)) * Math.Clamp(0.8 + (0.22 * cloud()), 0.15, 1);
        var price = 12 + (48 * shape * shape * Math.Exp(0.25 * market())) - speed;
        yield return $"{new DateTime(2026, 1, 1).AddHours(step):yyyy-MM-ddTHH:mm},{9 * shape * (1 + (0.04 * north())):F3},{7 * shape * (1 + (0.04 * south())):F3},"
            + $"{speed:F2},{sun:F0},{19 + (3 * warmth) + (8 * Bump(hour, 15, 4)):F1},{price:F2}";
    }
}

// Four weeks, by the hour. Output rises with the cube of the wind from 3 m/s to 12 m/s, and wind lowers the price.
static IEnumerable<string> WindHydrogen(Random random)
{
    yield return "time,capacity_factor,price_per_mwh";
    var weather = Noise(random, 20);
    var market = Noise(random, 4);
    for (var step = 0; step < 28 * 24; step++)
    {
        var speed = 8.5 + (3.2 * weather());
        var share = Math.Clamp((Math.Pow(speed, 3) - 27) / (1728 - 27), 0, 1);
        var price = (110 * DailyShape((step % 24) + 0.5)) - (65 * share) + (8 * market());
        yield return $"{new DateTime(2026, 3, 2).AddHours(step):yyyy-MM-ddTHH:mm},{share:F3},{price:F2}";
    }
}

// Four weeks in quarter hours. Strong wind brings both curtailment and low prices.
static IEnumerable<string> WindTrucks(Random random)
{
    yield return "time,curtailed_mw,price_per_mwh";
    var (weather, gusts, market) = (Noise(random, 60), Noise(random, 4), Noise(random, 16));
    for (var step = 0; step < 28 * 96; step++)
    {
        var (hour, wind) = (step % 96 / 4.0, weather());
        var curtailed = Math.Max(0, 6.5 + (5.5 * wind) + (1.2 * gusts()) + (2 * Bump(hour, 3, 4)));
        yield return $"{new DateTime(2026, 4, 1).AddMinutes(15 * step):yyyy-MM-ddTHH:mm},{curtailed:F3},{20 - (8 * wind) + (14 * Bump(hour, 18, 3)) + (9 * market()):F2}";
    }
}

// Four weeks, by the hour. Sun lowers the price at noon, at times below zero, and some evenings are scarce.
static IEnumerable<string> SpotPrices(Random random)
{
    yield return "time,price_per_mwh";
    var weather = Noise(random, 30);
    var market = Noise(random, 3);
    for (var step = 0; step < 28 * 24; step++)
    {
        var hour = (step % 24) + 0.5;
        var scarcity = Math.Exp(0.45 * weather());
        var peaks = (35 * Bump(hour, 7.5, 1.5)) + (85 * Bump(hour, 19, 1.8));
        var price = 70 + (scarcity * peaks) - (55 * Bump(hour, 13, 2.4) / scarcity) + (7 * market());
        yield return $"{new DateTime(2026, 4, 6).AddHours(step):yyyy-MM-ddTHH:mm},{price:F2}";
    }
}

static double DailyShape(double hour) => 0.62 + (0.2 * Bump(hour, 9, 2.5)) + (0.38 * Bump(hour, 18, 3.2));

static double Bump(double hour, double centre, double width) =>
    Math.Exp(-0.5 * Math.Pow(Math.IEEERemainder(hour - centre, 24) / width, 2));

// A standard normal process that forgets over the given number of steps.
static Func<double> Noise(Random random, double memory)
{
    var (keep, state) = (Math.Exp(-1 / memory), 0.0);
    return () =>
        state =
            (keep * state)
            + (
                Math.Sqrt(-2 * (1 - (keep * keep)) * Math.Log(1 - random.NextDouble()))
                * Math.Cos(Math.Tau * random.NextDouble())
            );
}
