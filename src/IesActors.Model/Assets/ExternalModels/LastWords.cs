using System.Text;

namespace IesActors.Model.Assets.ExternalModels;

/// <summary>Drains what a process writes to standard error, so that it never waits for a reader, and keeps the end of it.</summary>
internal sealed class LastWords
{
    private const int MostKept = 600;

    private readonly StringBuilder _text = new();
    private readonly Task _draining;

    public LastWords(StreamReader errors) => _draining = Task.Run(() => Drain(errors));

    /// <summary>As one line. It waits a while for the rest.</summary>
    public async Task<string> Read(TimeSpan patience)
    {
        await Task.WhenAny(_draining, Task.Delay(patience)).ConfigureAwait(false);
        lock (_text)
        {
            var printable = string.Concat(_text.ToString().Select(letter => char.IsControl(letter) ? ' ' : letter));
            return string.Join(' ', printable.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        }
    }

    private async Task Drain(StreamReader errors)
    {
        using var reader = errors;
        var buffer = new char[4096];
        while (await reader.ReadAsync(buffer).ConfigureAwait(false) is > 0 and var count)
        {
            lock (_text)
            {
                _text.Append(buffer, 0, count);
                _text.Remove(0, Math.Max(0, _text.Length - MostKept));
            }
        }
    }
}
