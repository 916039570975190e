namespace IesActors.FmuHost;

/// <summary>One run of an FMU, in the order of calls that both standards give for co-simulation.</summary>
internal sealed class Session
{
    private readonly StartOrder _order;
    private readonly Instance _fmu;
    private bool _wantsToEnd;

    public Session(StartOrder order)
    {
        _order = order;
        _fmu = order.Version == 2 ? new Fmi2Instance(order) : new Fmi3Instance(order);
        Last = new double[order.Outputs.Length];
        Means = new double[order.Outputs.Length];
        foreach (var (variable, number, text) in order.Parameters)
        {
            if (text is null)
            {
                _fmu.Set(variable, number);
            }
            else
            {
                _fmu.Set(variable, text);
            }
        }

        _fmu.EnterInitialisation(order.StopTime);
        SetInputs(order.FirstInputs);
        _fmu.ExitInitialisation();
        ReadOutputs();
    }

    public double[] Last { get; }

    /// <summary>Of the values at the ends of the last order's communication steps. Zero before the first.</summary>
    public double[] Means { get; }

    // No output may be read between setting an input and the next step.
    public void Step(StepOrder order)
    {
        Array.Clear(Means);
        for (var step = order.First; step < order.First + order.Count; step++)
        {
            var time = step * order.Seconds;
            if (_wantsToEnd)
            {
                throw new FmuException(
                    $"The FMU ended its simulation at {time:G6} s. Shorten the run, or export it without a stop."
                );
            }

            SetInputs(step == order.First ? order.Inputs : []);
            var end = (step + 1) * order.Seconds;
            _wantsToEnd = _fmu.DoStep(time, end - time, out var reached);
            if (_wantsToEnd && reached < end - (1e-9 * order.Seconds))
            {
                throw new FmuException(
                    $"The FMU ended its simulation at {reached:G6} s. Shorten the run, or export it without a stop."
                );
            }

            ReadOutputs();
            for (var i = 0; i < Means.Length; i++)
            {
                Means[i] += Last[i] / order.Count;
            }
        }
    }

    public void End() => _fmu.Terminate();

    private void SetInputs(double[] values)
    {
        for (var i = 0; i < values.Length; i++)
        {
            _fmu.Set(_order.Inputs[i], values[i]);
        }
    }

    private void ReadOutputs()
    {
        for (var i = 0; i < Last.Length; i++)
        {
            Last[i] = _fmu.Get(_order.Outputs[i]);
            if (!double.IsFinite(Last[i]))
            {
                throw new FmuException($"The FMU's {_order.Outputs[i].Name} is {Last[i]}.");
            }
        }
    }
}
