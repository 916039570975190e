namespace IesActors.Studies;

/// <summary>How far a study has come, from 0 to 1, and a line for the user.</summary>
internal sealed record Progress(double Done, string Status);
