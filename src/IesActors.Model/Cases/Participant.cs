namespace IesActors.Model.Cases;

/// <summary>Anything that takes part in a simulation: an asset, or a node of the gas network.</summary>
internal abstract class Participant : Settings
{
    /// <summary>The name of the result table that holds its readings.</summary>
    public abstract string Table { get; }

    /// <summary>What the readings of its actors declare.</summary>
    public abstract Outputs Outputs { get; }

    public virtual string? AtBus => null;

    public virtual string? AtNode => null;

    /// <summary>It only follows a series or a reading, so it may share a grain with others.</summary>
    public virtual bool IsPassive => false;

    public virtual int ActorCount => 1;

    public virtual string ActorName(int index) => Name;

    public abstract Actor CreateActor(Case system);

    public abstract Controller CreateController(ConnectionPoint connection);

    /// <summary>Checks what depends on the rest of the case. It runs once everything has been read without fault.</summary>
    public virtual void CheckLinks(Case system, Problems problems) { }
}
