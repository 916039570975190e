using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace IesActors.Input.Documents;

internal static class YamlWriter
{
    /// <summary>What holds only single values goes on one line, and so does a series from a file, and all if <paramref name="inline"/>.</summary>
    public static string Write(Node root, bool inline = false)
    {
        using var text = new StringWriter { NewLine = "\n" };
        var emitter = new Emitter(text, EmitterSettings.Default.WithNewLine("\n"));
        emitter.Emit(new StreamStart());
        emitter.Emit(new DocumentStart());
        Emit(emitter, root, inline);
        emitter.Emit(new DocumentEnd(isImplicit: true));
        emitter.Emit(new StreamEnd());
        return text.ToString();
    }

    private static bool IsSeries(MapNode map) => map["file"] is ScalarNode && map["unit"] is ScalarNode;

    private static void Emit(Emitter emitter, Node node, bool inline = false)
    {
        switch (node)
        {
            case ScalarNode scalar:
                var style =
                    !scalar.IsNull && scalar.Text is "" or "~" or "null" ? ScalarStyle.DoubleQuoted : ScalarStyle.Any;
                emitter.Emit(
                    new Scalar(
                        default,
                        default,
                        scalar.IsNull ? "null" : scalar.Text,
                        style,
                        isPlainImplicit: true,
                        isQuotedImplicit: true
                    )
                );
                break;
            case ListNode list:
                emitter.Emit(
                    new SequenceStart(
                        default,
                        default,
                        isImplicit: true,
                        list.Items.All(item => item is ScalarNode) ? SequenceStyle.Flow : SequenceStyle.Block
                    )
                );
                list.Items.ToList().ForEach(item => Emit(emitter, item));
                emitter.Emit(new SequenceEnd());
                break;
            case MapNode map:
                emitter.Emit(
                    new MappingStart(
                        default,
                        default,
                        isImplicit: true,
                        inline || map.Entries.All(entry => entry.Value is ScalarNode) || IsSeries(map)
                            ? MappingStyle.Flow
                            : MappingStyle.Block
                    )
                );
                foreach (var entry in map.Entries)
                {
                    Emit(emitter, new ScalarNode(entry.Where, entry.Key));
                    Emit(emitter, entry.Value);
                }

                emitter.Emit(new MappingEnd());
                break;
        }
    }
}
