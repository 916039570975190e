global using IesActors.Grains.Cases;
global using IesActors.Grains.Runs;
global using IesActors.Input.Diagnostics;
global using IesActors.Library.Runs;
global using IesActors.Model.Cases;
global using IesActors.Reports;
global using IesActors.Studies.Results;
