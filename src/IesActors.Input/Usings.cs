global using IesActors.Input.Diagnostics;
