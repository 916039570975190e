using System.Text;
using IesActors.Input.Binding;
using IesActors.Input.Tables;
using IesActors.Input.TimeSeries;
using IesActors.Input.Units;
using IesActors.Library.Describing;
using IesActors.Model.Assets;

namespace IesActors.Tests.Manual;

/// <summary>Derives docs/reference.md from the declarations of the keys.</summary>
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

            <!-- Derived from the Key attributes in src. To update: IES_UPDATE_DOCS=1 dotnet test -->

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
            page.Append(
                "\nColumns of `"
                    + (participant.Table ?? path)
                    + ".csv`: "
                    + string.Join(", ", participant.Columns.Select(column => $"`{column}`"))
                    + ".\n"
            );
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

    private static Type Inner(Type type) => type.GetElementType() ?? type.GenericTypeArguments.FirstOrDefault() ?? type;

    private static string Kind(KeyInfo key)
    {
        var (type, measure) = (Inner(key.Type), key.Declaration.Measure);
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
