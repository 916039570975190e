global using IesActors.Input.Diagnostics;
global using IesActors.Input.TimeSeries;
global using IesActors.Model.Cases;
global using IesActors.Model.Formulating;
global using IesActors.Model.Planning;
global using IesActors.Networks;
global using IesActors.Optimization;
global using IesActors.Studies.Results;
