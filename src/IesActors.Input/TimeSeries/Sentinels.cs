namespace IesActors.Input.TimeSeries;

/// <summary>Spots the numbers that publishers write for a missing value.</summary>
internal static class Sentinels
{
    private const double TimesTheRest = 5;

    /// <summary>Such a number, if it lies far outside all other values.</summary>
    public static double? SuspectAmong(double[] values)
    {
        var lowest = 0.0;
        var highest = 0.0;
        var marks = new SortedSet<double>();
        foreach (var value in values)
        {
            if (
                value
                is -99.9
                    or -999
                    or -999.9
                    or -9999
                    or -9999.9
                    or -99_999
                    or -32_768
                    or 999.9
                    or 9999
                    or 9999.9
                    or 99_999
                    or 999_999
            )
            {
                marks.Add(value);
            }
            else if (!double.IsNaN(value))
            {
                lowest = Math.Min(lowest, value);
                highest = Math.Max(highest, value);
            }
        }

        return marks
            .Where(mark => mark < TimesTheRest * lowest || mark > TimesTheRest * highest)
            .Select(mark => (double?)mark)
            .FirstOrDefault();
    }
}
