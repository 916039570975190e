namespace IesActors.Input.TimeSeries;

internal enum DateOrder
{
    DayFirst,
    MonthFirst,
}

/// <summary>A time stamp as written. Where EitherOrder is set, Month and Day are only the first and second number.</summary>
internal readonly record struct Stamp(int Year, int Month, int Day, TimeSpan Time, TimeSpan? Offset, bool EitherOrder, bool Dotted)
{
    /// <summary>Reads ISO 8601 and its looser relatives, day-month-year, month-day-year, month names, AM and PM, and 24:00.</summary>
    public static Stamp? Parse(ReadOnlySpan<char> text)
    {
        var scanner = new Scanner(text.Trim());
        return scanner.Date() is { } date && scanner.Time() is { } time && scanner.Offset(out var offset)
            ? date with { Time = time, Offset = offset }
            : null;
    }

    /// <summary>Reads "Z", "UTC", "+10:00", "-0600" or "UTC+1".</summary>
    public static TimeSpan? ParseOffset(string text) => new Scanner(text.Trim()).Offset(out var offset) ? offset : null;

    /// <summary>The wall-clock time, or null if there is no such date.</summary>
    public DateTime? Local(DateOrder order)
    {
        var (month, day) = EitherOrder && order == DateOrder.DayFirst ? (Day, Month) : (Month, Day);
        return Year is >= 1000 and <= 9000 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(Year, month)
            ? new DateTime(Year, month, day, 0, 0, 0, DateTimeKind.Unspecified) + Time
            : null;
    }

    private ref struct Scanner(ReadOnlySpan<char> text)
    {
        private static readonly string[] Months = ["January", "February", "March", "April", "May", "June", "July", "August", "September", "October", "November", "December"];

        private ReadOnlySpan<char> _rest = text;

        public Stamp? Date()
        {
            var firstIsName = MonthName(out var first);
            var width = firstIsName ? 0 : Digits(8, out first);
            if (width == 8)
            {
                return new Stamp(first / 10000, first / 100 % 100, first % 100, default, null, false, false);
            }

            var dotted = _rest is ['.', ..];
            if (!SkipAny("-/. "))
            {
                return null;
            }

            var secondIsName = MonthName(out var second);
            if (!secondIsName && Digits(2, out second) == 0)
            {
                return null;
            }

            if (width == 4 && _rest.IsEmpty)
            {
                return new Stamp(first, second, 1, default, null, false, false);
            }

            var lastWidth = SkipAny("-/., ") ? Digits(4, out var third) : third = 0;
            return (width, lastWidth) switch
            {
                (4, 1 or 2) => new Stamp(first, second, third, default, null, false, false),
                (1 or 2, 4) when secondIsName => new Stamp(third, second, first, default, null, false, false),
                (0 or 1 or 2, 4) => new Stamp(third, first, second, default, null, !firstIsName, dotted),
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
                (hour, minute, second) = width == 4 ? (hour / 100, hour % 100, 0) : (hour / 10000, hour / 100 % 100, hour % 100);
            }
            else if (width > 2 || (SkipAny(":") && (Digits(2, out minute) != 2 || (SkipAny(":") && Digits(2, out second) != 2))))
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

        public bool Offset(out TimeSpan? offset)
        {
            SkipAny(" ");
            offset = Skip("Z") || Skip("UTC") || Skip("GMT") ? TimeSpan.Zero : null;
            if (_rest is [('+' or '-') and var sign, ..])
            {
                _rest = _rest[1..];
                var (width, minutes) = (Digits(2, out var hours), 0);
                SkipAny(":");
                if (width == 0 || (!_rest.IsEmpty && Digits(2, out minutes) != 2) || minutes > 59 || (hours * 60) + minutes > 14 * 60)
                {
                    return false;
                }

                offset = new TimeSpan(hours, minutes, 0) * (sign == '-' ? -1 : 1);
            }

            return _rest.IsEmpty;
        }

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

        private bool MonthName(out int month)
        {
            for (month = 1; month <= 12 && _rest is [>= 'A', ..]; month++)
            {
                if (Skip(Months[month - 1]) || Skip(Months[month - 1].AsSpan(0, 3)))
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
}
