global using IesActors.Input.Binding;
global using IesActors.Input.Diagnostics;
global using IesActors.Input.TimeSeries;
global using IesActors.Input.Units;
global using IesActors.Model.Cases;
global using IesActors.Model.Planning;
global using IesActors.Model.Stepping;
global using IesActors.Optimization;
