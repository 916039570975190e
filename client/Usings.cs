global using System.CommandLine;
global using IesActors.Client.Terminal;
global using IesActors.Input.Diagnostics;
global using IesActors.Model.Cases;
global using IesActors.Studies.Results;
