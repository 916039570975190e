namespace IesActors.Input.Time;

/// <summary>Reads the parts of a stamp from left to right.</summary>
internal ref struct StampScanner(ReadOnlySpan<char> text)
{
    private static readonly string[] Months =
    [
        "January",
        "February",
        "March",
        "April",
        "May",
        "June",
        "July",
        "August",
        "September",
        "October",
        "November",
        "December",
    ];

    private static readonly string[] Weekdays = Enum.GetNames<DayOfWeek>();

    // CST, EST and their kin are the North American ones.
    private static readonly (string Name, int Hours)[] ZoneNames =
    [
        ("WET", 0),
        ("WEST", 1),
        ("CET", 1),
        ("CEST", 2),
        ("MEZ", 1),
        ("MESZ", 2),
        ("EET", 2),
        ("EEST", 3),
        ("AEST", 10),
        ("AEDT", 11),
        ("EST", -5),
        ("EDT", -4),
        ("CST", -6),
        ("CDT", -5),
        ("MST", -7),
        ("MDT", -6),
        ("PST", -8),
        ("PDT", -7),
    ];

    private ReadOnlySpan<char> _rest = text;

    public readonly bool IsDone => _rest.IsEmpty;

    /// <summary>The number of a month from its English name, or 0.</summary>
    public static int Month(string name)
    {
        var scanner = new StampScanner(name);
        return scanner.MonthName(out var month) && scanner.IsDone ? month : 0;
    }

    public Stamp? Date()
    {
        SkipWeekday();
        var firstIsName = MonthName(out var first);
        var width = firstIsName ? 0 : Digits(8, out first);
        if (width == 8)
        {
            return new Stamp(first / 10000, first / 100 % 100, first % 100);
        }

        var dotted = _rest is ['.', ..];
        var (apart, secondIsName) = (SkipAny("-/. "), MonthName(out var second));
        if (
            (firstIsName || (apart && width is 1 or 2 && !dotted))
            && !secondIsName
            && _rest.Length == 4
            && !_rest.ContainsAnyExceptInRange('0', '9')
        )
        {
            // "Jan 2026" or "01/2026".
            Digits(4, out var year);
            return new Stamp(year, first, 1);
        }

        if ((firstIsName && secondIsName) || (!secondIsName && (!apart || Digits(2, out second) == 0)))
        {
            return null;
        }

        if (width == 4 && _rest.IsEmpty)
        {
            return new Stamp(first, second, 1);
        }

        var lastWidth = SkipAny("-/., ") || secondIsName ? Digits(4, out var third) : third = 0;
        return (width, lastWidth) switch
        {
            (4, 1 or 2) => new Stamp(first, second, third),
            (1 or 2, 4) when secondIsName => new Stamp(third, second, first),
            (1 or 2, 2) when secondIsName => new Stamp(FullYear(third), second, first),
            (1 or 2, 4 or 2) => new Stamp(
                lastWidth == 2 ? FullYear(third) : third,
                first,
                second,
                EitherOrder: true,
                Dotted: dotted,
                ShortYear: lastWidth == 2
            ),
            (0, 4) when firstIsName => new Stamp(third, first, second),
            _ => null,
        };
    }

    public TimeSpan? Time()
    {
        SkipAny("T :,");
        var width = Digits(6, out var hour);
        var (minute, second, fraction) = (0, 0, 0.0);
        if (width is 4 or 6)
        {
            (hour, minute, second) =
                width == 4 ? (hour / 100, hour % 100, 0) : (hour / 10000, hour / 100 % 100, hour % 100);
        }
        else if (
            width > 2
            || (SkipAny(":h") && (Digits(2, out minute) != 2 || (SkipAny(":") && Digits(2, out second) != 2)))
        )
        {
            return null;
        }

        if (SkipAny(".,"))
        {
            var places = Digits(9, out var digits);
            fraction = digits / Math.Pow(10, places);
        }

        SkipAny(" \u202F");
        var afternoon = Skip("PM");
        if (afternoon || Skip("AM"))
        {
            hour = hour is >= 1 and <= 12 ? (hour % 12) + (afternoon ? 12 : 0) : 99;
        }

        var time = new TimeSpan(hour, minute, second) + TimeSpan.FromSeconds(fraction);
        return minute < 60 && second < 60 && time <= TimeSpan.FromHours(24) ? time : null;
    }

    public bool Offset(out TimeSpan? offset, bool allowNames = true)
    {
        SkipAny(" ");
        _rest = _rest is ['(', .. var inside, ')'] ? inside : _rest;
        foreach (var (name, zoneHours) in allowNames && _rest.Length is 3 or 4 ? ZoneNames : [])
        {
            if (_rest.SequenceEqual(name))
            {
                offset = TimeSpan.FromHours(zoneHours);
                return true;
            }
        }

        offset = Skip("Z") || Skip("UTC") || Skip("GMT") ? TimeSpan.Zero : null;
        if (_rest is [('+' or '-') and var sign, ..])
        {
            _rest = _rest[1..];
            var (width, minutes) = (Digits(2, out var hours), 0);
            SkipAny(":");
            if (
                width == 0
                || (!_rest.IsEmpty && Digits(2, out minutes) != 2)
                || minutes > 59
                || (hours * 60) + minutes > 14 * 60
            )
            {
                return false;
            }

            offset = new TimeSpan(hours, minutes, 0) * (sign == '-' ? -1 : 1);
        }

        return _rest.IsEmpty;
    }

    private static int FullYear(int year) => year + (year < 69 ? 2000 : 1900);

    private int Digits(int most, out int value)
    {
        var count = 0;
        for (value = 0; count < most && count < _rest.Length && char.IsAsciiDigit(_rest[count]); count++)
        {
            value = (value * 10) + (_rest[count] - '0');
        }

        _rest = _rest[count..];
        return count;
    }

    private void SkipWeekday()
    {
        foreach (var day in _rest is [>= 'A', ..] ? Weekdays : [])
        {
            if (Skip(day) || Skip(day.AsSpan(0, 3)))
            {
                SkipAny(",. ");
                return;
            }
        }
    }

    private bool MonthName(out int month)
    {
        for (month = 1; month <= 12 && _rest is [>= 'A', ..]; month++)
        {
            if (Skip(Months[month - 1]) || (month == 9 && Skip("Sept")) || Skip(Months[month - 1].AsSpan(0, 3)))
            {
                return true;
            }
        }

        return false;
    }

    private bool Skip(ReadOnlySpan<char> word)
    {
        var found = _rest.StartsWith(word, StringComparison.OrdinalIgnoreCase);
        _rest = found ? _rest[word.Length..] : _rest;
        return found;
    }

    private bool SkipAny(ReadOnlySpan<char> marks)
    {
        var before = _rest.Length;
        _rest = _rest.TrimStart(marks);
        return _rest.Length < before;
    }
}
