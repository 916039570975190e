namespace IesActors.Input.Importing.Pypsa;

/// <summary>Reads the ramp limits of a generator or a link. They become plain ramps where those mean the same.</summary>
internal sealed class PypsaRamps
{
    private readonly PypsaCase _target;
    private readonly PypsaFlow _flow;
    private readonly double _before;
    private readonly Direction? _up;
    private readonly Direction? _down;

    public PypsaRamps(PypsaCase target, PypsaFlow flow)
    {
        _target = target;
        _flow = flow;
        var wasOn = Plant.Number("up_time_before", 1) > 0;
        var before = Plant.Number("p_init", double.NaN, least: flow.IsCommittable ? 0 : double.MinValue);
        _before = wasOn ? before * flow.Scale : double.NaN;
        _up = Read("ramp_limit_up", "ramp_limit_start_up", wasOn);
        _down = Read("ramp_limit_down", "ramp_limit_shut_down", wasOn);
    }

    public bool Bind => _up is not null || _down is not null;

    private Component Plant => _flow.Plant;

    // Plain ramps do not follow a size, give way to changing limits, and have no output before the first step.
    private bool ArePlain =>
        !_flow.IsExtendable
        && _flow is { Least: [_], Most: [_], Capacity: > 0 }
        && double.IsNaN(_before)
        && IsPlain(_up)
        && IsPlain(_down);

    public void AddTo(KeyList keys, KeyList? commitment)
    {
        if (!Bind)
        {
            return;
        }

        commitment
            ?.Add("start_limit", _up?.AtSwitch * _flow.Capacity, "MW")
            .Add("stop_limit", _down?.AtSwitch * _flow.Capacity, "MW");
        if (ArePlain)
        {
            keys.Add("ramp_up", _up?.Ramp[0] * _flow.Capacity / _target.Hours, "MW/h")
                .Add("ramp_down", _down?.Ramp[0] * _flow.Capacity / _target.Hours, "MW/h");
            return;
        }

        var limits = new KeyList(Plant.Where);
        Add(limits, _up, "up", "min_at_stop");
        Add(limits, _down, "down", "min_at_start");
        (commitment ?? limits).Add("initial_output", double.IsNaN(_before) ? null : _before, "MW");
        keys.Add("ramp_limits", limits);
    }

    private void Add(KeyList limits, Direction? direction, string key, string opposite)
    {
        if (direction is null)
        {
            return;
        }

        _target.Put(limits, Plant, key, direction.Ramp.Times(100 / _target.Hours), "%/h");

        // PyPSA's row for a rise also holds at a stop, where it asks for the start limit less one ramp. A fall is the mirror of that.
        if (_flow.IsCommittable && direction.AtSwitch - direction.Ramp[0] is > 0 and var least)
        {
            limits.Add(opposite, least, "");
        }
    }

    private bool IsPlain(Direction? direction) =>
        direction is null
        || (
            direction.Ramp is [> 0 and var ramp]
            && (
                !_flow.IsCommittable
                || (direction.AtSwitch >= _flow.Least[0] && direction.AtSwitch <= _flow.Least[0] + ramp)
            )
        );

    // Null where it cannot bind. If only one of the two attributes is given, PyPSA takes the other as 1.
    private Direction? Read(string ramp, string atSwitch, bool wasOn)
    {
        var ramps = _flow.IsCommittable
            ? [Plant.Number(ramp, double.NaN, least: 0)]
            : Plant.Values(ramp, double.NaN, least: 0);
        var limit = Plant.Number(atSwitch, double.NaN, least: 0);
        if (ramps is [double.NaN] && double.IsNaN(limit))
        {
            return null;
        }

        if (ramps.Length > 1 && Array.Exists(ramps, double.IsNaN))
        {
            throw Plant.Fault(ramp, "A limit in only some snapshots is not modelled. Fill the blanks.");
        }

        if (!wasOn && !_flow.IsCommittable)
        {
            throw Plant.NotModelled("up_time_before", "A value of 0 beside ramp limits and without committable");
        }

        var direction = new Direction(ramps is [double.NaN] ? [1] : ramps, double.IsNaN(limit) ? 1 : limit);
        var range = _flow.Most.Max() - Math.Min(0, _flow.Least.Min());
        var slowest = direction.Ramp.Min();
        var switchesFreely = !_flow.IsCommittable || (direction.AtSwitch >= range && direction.AtSwitch <= slowest);
        return slowest >= range && switchesFreely && double.IsNaN(_before) ? null : direction;
    }

    /// <summary>As shares of the capacity: the change in a snapshot, and the most at a start or a stop.</summary>
    private sealed record Direction(double[] Ramp, double AtSwitch);
}
