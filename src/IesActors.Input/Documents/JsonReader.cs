using System.Text;
using System.Text.Json;
using IesActors.Input.Files;

namespace IesActors.Input.Documents;

/// <summary>Turns JSON into nodes that know their lines. Comments and trailing commas are allowed.</summary>
internal sealed class JsonReader
{
    private static readonly JsonReaderOptions Options = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = Limits.Nesting,
    };

    private readonly string _file;
    private readonly byte[] _text;
    private int _counted;
    private int _line = 1;

    private JsonReader(CaseFile file)
    {
        _file = file.Name;
        _text = Encoding.UTF8.GetBytes(file.Text());
    }

    public static Node Read(CaseFile file) => new JsonReader(file).Document();

    private Node Document()
    {
        var reader = new Utf8JsonReader(_text, Options);
        try
        {
            reader.Read();
            var root = Value(ref reader);

            // This throws at anything that follows the value.
            reader.Read();
            return root;
        }
        catch (JsonException error)
        {
            throw new InputException(
                new Location(_file, (int)(error.LineNumber ?? 0) + 1),
                $"This is not valid JSON, at character {error.BytePositionInLine + 1} of the line. "
                    + "Check the commas, brackets and double quotes here, and that the file is complete."
            );
        }
        catch (InvalidOperationException)
        {
            throw new InputException(
                new Location(_file, _line),
                "A \\u escape here stands for no character. Correct or remove it."
            );
        }
    }

    private Location Locate(in Utf8JsonReader reader)
    {
        var start = (int)reader.TokenStartIndex;
        _line += _text.AsSpan(_counted..start).Count((byte)'\n');
        _counted = start;
        return new(_file, _line);
    }

    private Node Value(ref Utf8JsonReader reader)
    {
        var where = Locate(reader);
        return reader.TokenType switch
        {
            JsonTokenType.StartObject => Map(ref reader, where),
            JsonTokenType.StartArray => List(ref reader, where),
            JsonTokenType.String => new ScalarNode(where, reader.GetString()!),
            var type => new ScalarNode(where, Encoding.UTF8.GetString(reader.ValueSpan), type == JsonTokenType.Null),
        };
    }

    private ListNode List(ref Utf8JsonReader reader, Location where)
    {
        var items = new List<Node>();
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            items.Add(Value(ref reader));
        }

        return new(where, items);
    }

    private MapNode Map(ref Utf8JsonReader reader, Location where)
    {
        var entries = new List<MapEntry>();
        var seen = new HashSet<string>();
        while (reader.Read() && reader.TokenType != JsonTokenType.EndObject)
        {
            var keyAt = Locate(reader);
            var key = reader.GetString()!;
            if (!seen.Add(key))
            {
                throw new InputException(keyAt, $"{Spelling.Quote(key)} is given twice. Rename or remove one.");
            }

            reader.Read();
            entries.Add(new(key, keyAt, Value(ref reader)));
        }

        return new(where, entries);
    }
}
