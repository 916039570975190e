namespace IesActors.Model.Grids;

/// <summary>A line, pipe or compressor.</summary>
internal abstract class LinkSettings : Settings
{
    protected void CheckEnds(Binder binder, string from, string to)
    {
        if (from == to)
        {
            Reject(binder.Problems, "to", $"Both ends are {Spelling.Quote(from)}. Connect two different places.");
        }
    }
}
