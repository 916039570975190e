namespace IesActors.Model.Stepping;

/// <summary>One actor: which of its participant's it is, and where its readings lie among those of a step.</summary>
internal readonly record struct ActorSlot(Participant Participant, int Index, int FirstReading, int Readings)
{
    public string Name => Participant.ActorName(Index);
}

/// <summary>Every actor of a case, in the order of offers and dispatches.</summary>
internal sealed class Roster
{
    public Roster(IEnumerable<Participant> participants)
    {
        var slots = new List<ActorSlot>();
        foreach (var participant in participants)
        {
            FirstSlots.Add(slots.Count);
            var readings = participant.Outputs.Columns.Length;
            for (var i = 0; i < participant.ActorCount; i++)
            {
                slots.Add(new(participant, i, Readings, readings));
                Readings += readings;
            }
        }

        Slots = [.. slots];
    }

    public ActorSlot[] Slots { get; }

    /// <summary>The place of each participant's first actor.</summary>
    public List<int> FirstSlots { get; } = [];

    public int Readings { get; }
}
