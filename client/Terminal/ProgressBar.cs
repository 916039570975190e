using System.Diagnostics;

namespace IesActors.Client.Terminal;

/// <summary>Progress on standard error: a bar in a terminal, and a plain line now and then in a pipe.</summary>
internal sealed class ProgressBar : IDisposable
{
    private const int Width = 16;
    private const int UsualColumns = 80;

    private readonly bool _terminal = !Console.IsErrorRedirected;
    private readonly Stopwatch _sinceShown = Stopwatch.StartNew();
    private int _shown;

    public void Show(double done, string status)
    {
        if (_sinceShown.Elapsed.TotalSeconds < (_terminal ? (_shown == 0 ? 0 : 0.1) : 2))
        {
            return;
        }

        _sinceShown.Restart();
        done = Math.Clamp(double.IsNaN(done) ? 0 : done, 0, 1);
        if (_terminal)
        {
            var line = $"[{new string('#', (int)(done * Width)), -Width}] {100 * done, 3:F0} %  {status}";

            // A line that wraps cannot be overwritten, and some terminals wrap at their last column.
            var room = (Console.WindowWidth > 1 ? Console.WindowWidth : UsualColumns) - 1;
            line = line[..Math.Min(line.Length, room)];
            Console.Error.Write($"\r{line.PadRight(Math.Min(_shown, room))}");
            _shown = line.Length;
        }
        else
        {
            Console.Error.WriteLine($"{100 * done, 3:F0} %  {status}");
        }
    }

    /// <summary>Writes a line that stays, above the bar.</summary>
    public void Tell(string news)
    {
        Clear();
        _shown = 0;
        Console.Error.WriteLine(news);
    }

    public void Dispose() => Clear();

    private void Clear() => Console.Error.Write(_shown > 0 ? $"\r{new string(' ', _shown)}\r" : "");
}
