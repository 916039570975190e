namespace IesActors.Model.Assets.ExternalModels;

/// <summary>Stands for a model in another process. It checks each offer, and keeps the books itself.</summary>
internal sealed class ModelActor(ModelAsset asset, IModel model, StepHorizon horizon) : Actor, IWaitingActor
{
    // Larger numbers are no quantities of an energy system, and would ruin a solver's scaling.
    private const double Largest = 1e12;

    private readonly Books _books = new(asset, horizon.StepHours);
    private readonly Lock _gate = new();
    private ModelProcess? _process;
    private bool _isDisposed;
    private ModelAnswer? _answer;

    public async ValueTask Prepare(int step, bool isLast, Dispatch dispatch)
    {
        var outcome = OutcomeOf(dispatch);

        // Unpacking and starting take a while, and must not hold up the caller's scheduler.
        _answer = await (
            step < 0
                ? new(Task.Run(() => Ask(step, isLast, outcome, blocks: false).AsTask()))
                : Ask(step, isLast, outcome, blocks: false)
        );
    }

    public override void Exchange(int step, bool isLast, in Dispatch dispatch, ref Offer offer, Span<double> columns)
    {
        var answer = _answer ?? Ask(step, isLast, OutcomeOf(dispatch), blocks: true).AsTask().GetAwaiter().GetResult();
        _answer = null;
        _books.Next = answer.Offer;
        _books.Exchange(step, isLast, dispatch, ref offer, columns[..^asset.Recorded.Length]);
        if (step >= 0)
        {
            answer.Recorded.CopyTo(columns[^asset.Recorded.Length..]);
        }
    }

    public override void StartAt(int step, double? level, ref Offer offer) =>
        throw new InvalidOperationException("A case with a model cannot be split.");

    public override Figure[] Report() => _books.Report();

    public void Dispose()
    {
        lock (_gate)
        {
            _isDisposed = true;
            _process?.Dispose();
        }
    }

    private static ModelOutcome OutcomeOf(Dispatch dispatch) =>
        new(dispatch.Power, dispatch.Gas, dispatch.Detail<ModelPrices>());

    private async ValueTask<ModelAnswer> Ask(int step, bool isLast, ModelOutcome outcome, bool blocks)
    {
        try
        {
            var process = Started();
            process.Blocks = blocks;
            var answer = await model.Exchange(process, step, isLast, outcome).ConfigureAwait(false);
            if (isLast)
            {
                await process.Finish().ConfigureAwait(false);
            }
            else if (FaultOf(answer.Offer) is { } fault)
            {
                throw new ModelException(fault) { IsOfNextStep = true };
            }

            return answer;
        }
        catch (ModelException error)
        {
            Dispose();
            throw ModelException.In(asset, horizon, error.IsOfNextStep || step < 0 ? step + 1 : step, error.Message);
        }
    }

    // A run may be stopped on one thread while its model starts on another.
    private ModelProcess Started()
    {
        lock (_gate)
        {
            return _isDisposed ? throw new OperationCanceledException() : _process ??= model.Start();
        }
    }

    private string? FaultOf(ModelOffer offer) =>
        !(Math.Abs(offer.Least) + Math.Abs(offer.Most) + Math.Abs(offer.Price) + Math.Abs(offer.Gas) < Largest)
            ? "Its offer holds a number that is not finite, or is far too large."
        : offer.Least > offer.Most
            ? $"It offers at least {offer.Least:G6} MW but at most {offer.Most:G6} MW. Power that it draws is negative."
        : asset.Bus is null && (offer.Least != 0 || offer.Most != 0) ? "It offers power, but has no 'bus'."
        : asset.Node is null && offer.Gas != 0 ? "It offers gas, but has no 'node'."
        : null;

    private sealed class Books(ModelAsset asset, double hours) : Actor<ModelOffer, ModelPrices, ModelReadings>(hours)
    {
        private ModelOffer _offer;

        public ModelOffer Next { get; set; }

        protected override ModelOffer Offer(int step)
        {
            _offer = Next;
            return _offer;
        }

        protected override ModelReadings Commit(int step, in Dispatch dispatch, in ModelPrices detail)
        {
            var given = Math.Max(0, dispatch.Power) * Hours;
            var takenFreely = Math.Max(0, Math.Min(0, _offer.Most) - dispatch.Power) * Hours;
            return new()
            {
                Power = dispatch.Power,
                Gas = dispatch.Gas,
                DeniedPower = Math.Max(0, dispatch.Power - _offer.Most),
                DeniedGas = Math.Abs(_offer.Gas - dispatch.Gas),
                Generated = given,
                Drawn = Math.Max(0, -dispatch.Power) * Hours,
                Cost = given * _offer.Price,
                ConsumptionValue = asset.Node is null ? takenFreely * _offer.Price : 0,
            };
        }
    }
}
