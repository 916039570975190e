using System.Text;
using IesActors.Input.Binding;
using IesActors.Input.Tables;
using IesActors.Input.TimeSeries;
using IesActors.Input.Units;
using IesActors.Library.Describing;
using IesActors.Model.Assets;
using IesActors.Model.Stepping;

namespace IesActors.Tests.Manual;

/// <summary>Derives docs/reference.md from the declarations of the keys and outputs.</summary>
public class ReferencePage
{
    private static readonly (string Path, Type Type)[] Sections =
    [
        ("Top level", typeof(CaseSections)),
        .. CaseSchema.Sections.Select(section =>
            (section.Key + (section.Type.IsGenericType ? ".NAME" : ""), Inner(section.Type))
        ),
        ("Tables", typeof(ListEntry)),
        ("Series", typeof(SeriesEntry)),
        ("Every asset", typeof(Asset)),
    ];

    [Fact]
    public void IsCurrent()
    {
        var page = new StringBuilder(
            """
            # Case reference

            Every key of a [case](cases.md). A unit shown is the base unit; any unit of that dimension is accepted.
            "Series" marks a quantity that may also [vary over time](series.md).
            The columns are those of a simulation's tables. A rate is the mean over a step, and a level is that at its end.

            <!-- Derived from the Key, Column and Amount attributes in src. To update: IES_UPDATE_DOCS=1 dotnet test -->

            """
        );
        foreach (var (path, type) in Sections.Concat(AssetTypes.BuiltIn.Select(entry => (entry.Key, entry.Value))))
        {
            Describe(page, path, type, "##");
        }

        Derived.AssertCurrent("docs/reference.md", page.ToString());
    }

    private static void Describe(StringBuilder page, string path, Type type, string level)
    {
        var keys = KeyInfo.Of(type).Except(type.IsSubclassOf(typeof(Asset)) ? KeyInfo.Of(typeof(Asset)) : []).ToList();
        var defaults = Activator.CreateInstance(type.IsAbstract ? AssetTypes.ByName["load"] : type);
        page.Append(
            $"\n{level} {path}\n\n| Key | Value | Default | Meaning |\n|---|---|---|---|\n".ReplaceLineEndings("\n")
        );
        foreach (var key in keys)
        {
            page.Append(
                string.Join(
                    " | ",
                    "| `" + key.Name + "`",
                    Kind(key),
                    key.IsRequired ? "required" : Default(key, key.Property.GetValue(defaults)),
                    key.Declaration.Meaning + " |\n"
                )
            );
        }

        if (defaults is Participant participant && !type.IsAbstract)
        {
            DescribeOutputs(page, participant.Table ?? path, participant.Outputs);
        }

        foreach (var key in keys.Where(key => Inner(key.Type).IsSubclassOf(typeof(Settings))))
        {
            Describe(
                page,
                $"{(type.IsAbstract ? "" : path + ".")}{key.Name}{(key.Type.IsGenericType ? ".NAME" : "")}",
                Inner(key.Type),
                "###"
            );
        }
    }

    private static void DescribeOutputs(StringBuilder page, string table, Outputs outputs)
    {
        page.Append("\n| Column of `" + table + ".csv` | Unit | Meaning | In the summary |\n|---|---|---|---|\n");
        foreach (var column in outputs.Columns)
        {
            var unit = column.States is null
                ? Outputs.UnitOf(column.Name)
                : string.Join(", ", outputs.States.Select(state => $"`{state}`"));
            (string Kind, string Key)[] figures =
            [
                ("total", column.Total),
                ("lowest", column.Lowest),
                ("highest", column.Peak),
                ("last", column.Final),
            ];
            var keys = figures
                .Where(figure => figure.Key is not null)
                .Select(figure => $"{figure.Kind}: `{figure.Key}`");
            page.Append(
                string.Join(" | ", $"| `{column.Name}`", unit, column.Meaning, string.Join(", ", keys) + " |\n")
            );
        }

        foreach (var amount in outputs.All.OfType<AmountAttribute>())
        {
            page.Append(string.Join(" | ", "| (summary only)", "", amount.Meaning, $"total: `{amount.Total}` |\n"));
        }
    }

    private static Type Inner(Type type) => type.GetElementType() ?? type.GenericTypeArguments.FirstOrDefault() ?? type;

    private static string Kind(KeyInfo key)
    {
        var type = Inner(key.Type);
        var measure = key.Declaration.Measure;
        var unit =
            measure == Measure.Share ? "%"
            : measure == Measure.Number ? "number"
            : measure.Info().Unit;
        var kind =
            type == typeof(double) ? unit
            : type == typeof(Series) ? $"{unit}, series"
            : type == typeof(int) ? "whole number"
            : type == typeof(bool) ? "`true`, `false`"
            : type.IsEnum ? string.Join(", ", Enum.GetNames(type).Select(name => $"`{KeyInfo.SnakeCase(name)}`"))
            : key.Declaration.Names is { } names ? $"name of a {names.Replace(" ", " or ", StringComparison.Ordinal)}"
            : type == typeof(string) ? "text"
            : type.IsSubclassOf(typeof(Settings)) ? "keys, below"
            : "see meaning";
        return key.Type.IsArray ? $"list: {kind}" : kind;
    }

    private static string Default(KeyInfo key, object value) =>
        value switch
        {
            Series series => Default(key, series.Max),
            double number when double.IsInfinity(number) => "no limit",
            double number => key.Declaration.Measure == Measure.Share
                ? $"{100 * number:G6} %"
                : key.Declaration.Measure.Write(number),
            int or bool or Enum => $"`{KeyInfo.SnakeCase(value.ToString())}`",
            _ => "",
        };
}
