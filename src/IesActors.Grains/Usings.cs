global using IesActors.Grains.Cases;
global using IesActors.Model.Cases;
global using IesActors.Studies.Results;
