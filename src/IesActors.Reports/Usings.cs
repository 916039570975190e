global using IesActors.Input.Diagnostics;
global using IesActors.Studies.Results;
