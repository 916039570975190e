using System.Text;
using IesActors.Input.Documents;
using IesActors.Input.Files;

namespace IesActors.Input.Importing.Pandas;

/// <summary>JSON as pandapower writes it: with NaN for a number, and with objects as <c>{_class, _object}</c>.</summary>
internal static class PythonJson
{
    public const string SaveAgain = "Save the network again with to_json.";

    private static readonly string[] NotNumbers = ["NaN", "Infinity", "-Infinity"];

    public static Node Read(CaseFile file) => Parse(file.Name, file.Text());

    public static string? ClassOf(Node? node) => ((node as MapNode)?["_class"] as ScalarNode)?.Text;

    /// <summary>The content of an object, which may itself be JSON in a string. Any other node is its own content.</summary>
    public static Node? Unwrap(Node? node)
    {
        if (ClassOf(node) is null)
        {
            return node;
        }

        var content = ((MapNode)node!)["_object"];
        if (content is not ScalarNode { Text: ['{' or '[', ..] } nested)
        {
            return content;
        }

        return Move(
            new Problems().Try(() => Parse(nested.Where.File, nested.Text))
                ?? throw new InputException(nested.Where, $"The text of this '_object' is not valid JSON. {SaveAgain}"),
            nested.Where
        );
    }

    // All that a string holds lies on the string's own line.
    private static Node Move(Node node, Location where) =>
        node switch
        {
            MapNode map => new MapNode(
                where,
                [.. map.Entries.Select(entry => new MapEntry(entry.Key, where, Move(entry.Value, where)))]
            ),
            ListNode list => new ListNode(where, [.. list.Items.Select(item => Move(item, where))]),
            _ => new ScalarNode(where, ((ScalarNode)node).Text, ((ScalarNode)node).IsNull),
        };

    private static Node Parse(string file, string text) =>
        JsonReader.Read(new CaseFile(file, Encoding.UTF8.GetBytes(WithNulls(text))));

    private static string WithNulls(string text)
    {
        var result = new StringBuilder();
        var copied = 0;
        var isInString = false;
        for (var i = 0; i < text.Length; i++)
        {
            if (text[i] == '"')
            {
                isInString = !isInString;
            }
            else if (isInString)
            {
                i += text[i] == '\\' ? 1 : 0;
            }
            else if (text[i] is 'N' or 'I' or '-' && NotNumberAt(text, i) is { } word)
            {
                result.Append(text, copied, i - copied).Append("null");
                copied = i + word.Length;
                i = copied - 1;
            }
        }

        return copied == 0 ? text : result.Append(text, copied, text.Length - copied).ToString();
    }

    private static string? NotNumberAt(string text, int start) =>
        Array.Find(NotNumbers, word => text.AsSpan(start).StartsWith(word, StringComparison.Ordinal));
}
