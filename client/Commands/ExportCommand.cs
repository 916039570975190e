using IesActors.Reports.Exporting;

namespace IesActors.Client.Commands;

internal sealed class ExportCommand : Command
{
    private readonly Argument<string> _folder = new("DIR");
    private readonly Option<bool> _xlsx = new("--xlsx") { Description = "As one Excel workbook.", Required = true };
    private readonly Option<string> _out = new("--out")
    {
        Description = "The workbook. The default is DIR.xlsx, beside the folder.",
        HelpName = "FILE",
    };
    private readonly Option<bool> _overwrite = new("--overwrite") { Description = "Replaces that file." };

    public ExportCommand()
        : base("export", "Writes a finished run's figures and tables in another form.")
    {
        Add(_folder);
        Array.ForEach<Option>([_xlsx, _out, _overwrite], Add);
        SetAction(Run);
    }

    private void Run(ParseResult arguments)
    {
        var folder = arguments.GetRequiredValue(_folder);
        var manifest = RunManifest.Read(folder)
            ?? throw new InputException(
                new Location(folder),
                "There is no finished run here. Name a folder that --out named."
            );
        var target = arguments.GetValue(_out) ?? $"{Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder))}.xlsx";
        var overwrite = arguments.GetValue(_overwrite);
        Check(target, overwrite);

        // The workbook appears only when it is whole, so a failure leaves an earlier one as it was.
        var draft = $"{target}.{Guid.NewGuid():N}.part";
        var workbook = new RunWorkbook(folder, manifest);
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew))
            {
                workbook.Write(stream);
            }

            File.Move(draft, target, overwrite);
        }
        finally
        {
            File.Delete(draft);
        }

        workbook.Warnings.ForEach(warning => Console.Error.WriteLine($"warning: {warning}"));
        Console.WriteLine(target);
    }

    private static void Check(string target, bool overwrite)
    {
        var problem =
            !target.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase) ? "Give --out a name that ends in .xlsx."
            : Directory.Exists(target) ? "This is a folder. Choose another name with --out."
            : !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(target)))
                ? "Its folder does not exist. Create it, or choose another name with --out."
            : File.Exists(target) && !overwrite
                ? "This file exists. Choose another name with --out, or replace it with --overwrite."
            : null;
        if (problem is not null)
        {
            throw new InputException(new Location(target), problem);
        }
    }
}
