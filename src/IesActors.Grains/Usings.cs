global using IesActors.Grains.Cases;
global using IesActors.Grains.Hosting;
global using IesActors.Grains.Runs;
global using IesActors.Grains.Watching;
global using IesActors.Model.Cases;
global using IesActors.Studies;
global using IesActors.Studies.Results;
