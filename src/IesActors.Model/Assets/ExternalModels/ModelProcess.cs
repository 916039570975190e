using System.Collections.Concurrent;
using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace IesActors.Model.Assets.ExternalModels;

/// <summary>A model's process, in a folder of its own. It answers each line of JSON on its input with one on its output.</summary>
internal sealed class ModelProcess : IDisposable
{
    public const int Protocol = 1;

    private const int LongestLine = 1 << 20;
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);
    private static readonly string[] Secrets = ["IES_REDIS_PASSWORD", "IES_CERTIFICATE_PASSWORD"];

    // A program may end before its run has stopped all its grains, and a model that hangs would then stay for ever.
    private static readonly ConcurrentDictionary<ModelProcess, bool> Running = EndedWithProgram();

    private readonly DirectoryInfo _folder;
    private readonly Process _process;
    private readonly TimeSpan _patience;
    private readonly Timer _watchdog;
    private readonly LastWords _lastWords;
    private readonly Stream _input;
    private readonly Stream _output;
    private readonly MemoryStream _request = new();
    private readonly Utf8JsonWriter _writer;
    private byte[] _line = new byte[4096];
    private volatile bool _isLate;
    private int _isDisposed;

    private ModelProcess(DirectoryInfo folder, Process process, TimeSpan patience)
    {
        _folder = folder;
        _process = process;
        _patience = patience;
        _input = process.StandardInput.BaseStream;
        _output = process.StandardOutput.BaseStream;
        _lastWords = new LastWords(process.StandardError);
        _writer = new Utf8JsonWriter(_request, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
        _watchdog = new Timer(_ =>
        {
            _isLate = true;
            Kill();
        });
    }

    /// <summary>Its calls wait on the caller's thread, which is quicker where that thread has nothing else to do.</summary>
    public bool Blocks { get; set; }

    public string Folder => _folder.FullName;

    /// <param name="patience">For each answer.</param>
    /// <param name="prepare">Fills the new folder, and returns the program and its arguments.</param>
    /// <exception cref="ModelException">It cannot be started.</exception>
    public static ModelProcess Start(TimeSpan patience, Func<string, string[]> prepare)
    {
        DirectoryInfo? folder = null;
        try
        {
            folder = Directory.CreateTempSubdirectory("ies-model-");
            var process = Launch(prepare(folder.FullName), folder.FullName);
            var started = new ModelProcess(folder, process, patience);
            Running[started] = true;
            folder = null;
            return started;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new ModelException($"Its files cannot be written to a temporary folder: {error.Message}");
        }
        finally
        {
            Remove(folder);
        }
    }

    /// <summary>Sends an object of this type, and returns the answer, which holds until the next question.</summary>
    /// <exception cref="ModelException">There is no answer, it is no JSON object, or it reports an error.</exception>
    public async ValueTask<JsonDocument> Ask(string type, Action<Utf8JsonWriter> write)
    {
        var length = 0;
        _watchdog.Change(_patience, Timeout.InfiniteTimeSpan);
        try
        {
            Send(type, write);
            length = await ReadLine().ConfigureAwait(false);
        }
        catch (Exception error) when (error is IOException or ObjectDisposedException or OperationCanceledException)
        {
            // The process has gone, as the lack of a line says too.
        }
        finally
        {
            _watchdog.Change(Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        }

        return length > 0 ? Parse(_line.AsMemory(0, length)) : throw await Ended().ConfigureAwait(false);
    }

    /// <summary>Closes its input, which tells it to end, and gives it a moment for that.</summary>
    public async ValueTask Finish()
    {
        CloseInput();
        await HasExited().ConfigureAwait(false);
        Dispose();
    }

    public void Dispose()
    {
        if (Interlocked.Exchange(ref _isDisposed, 1) == 0)
        {
            _watchdog.Dispose();
            Running.TryRemove(this, out _);
            Kill();
            CloseInput();
            _writer.Dispose();
            _process.Dispose();
            Remove(_folder);
        }
    }

    private static ConcurrentDictionary<ModelProcess, bool> EndedWithProgram()
    {
        var running = new ConcurrentDictionary<ModelProcess, bool>();
        AppDomain.CurrentDomain.ProcessExit += (_, _) => running.Keys.ToList().ForEach(process => process.Dispose());
        return running;
    }

    private static Process Launch(string[] command, string folder)
    {
        var own = Path.Combine(folder, command[0]);
        var start = new ProcessStartInfo(File.Exists(own) ? own : command[0], command[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        Array.ForEach(Secrets, secret => start.Environment.Remove(secret));
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new ModelException(
                $"{Spelling.Quote(command[0])} cannot be started: {new Win32Exception(error.NativeErrorCode).Message}. "
                    + "It must be among the asset's 'files', or on the PATH of each machine that runs the study."
            );
        }
    }

    private static void Remove(DirectoryInfo? folder)
    {
        try
        {
            folder?.Delete(recursive: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A temporary folder that stays harms no result.
        }
    }

    private static JsonDocument Parse(ReadOnlyMemory<byte> line)
    {
        try
        {
            var answer = JsonDocument.Parse(line);
            if (answer.RootElement.ValueKind == JsonValueKind.Object)
            {
                return answer.RootElement.TryGetProperty("error", out var error)
                    ? throw new ModelException(error.ToString())
                    {
                        IsOfNextStep =
                            answer.RootElement.TryGetProperty("in", out var part) && part.ToString() == "next",
                    }
                    : answer;
            }
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            // The line is shown below.
        }

        throw new ModelException(
            $"It answered {Spelling.Quote(Encoding.UTF8.GetString(line.Span).Trim())}, which is not one JSON object. "
                + "Whatever else it prints must go to standard error."
        );
    }

    private void Send(string type, Action<Utf8JsonWriter> write)
    {
        _request.SetLength(0);
        _writer.Reset();
        _writer.WriteStartObject();
        _writer.WriteString("type", type);
        write(_writer);
        _writer.WriteEndObject();
        _writer.Flush();
        _request.WriteByte((byte)'\n');
        _request.WriteTo(_input);
        _input.Flush();
    }

    /// <summary>Returns the length of all that came, up to the end of a line, or zero if the output ends before that.</summary>
    private async ValueTask<int> ReadLine()
    {
        for (var length = 0; ; )
        {
            if (length == _line.Length)
            {
                Array.Resize(
                    ref _line,
                    length < LongestLine ? 2 * length : throw new ModelException("Its answer is longer than 1 MB.")
                );
            }

            var room = _line.AsMemory(length);
            var count = Blocks ? _output.Read(room.Span) : await _output.ReadAsync(room).ConfigureAwait(false);
            length += count;
            if (count == 0 || room.Span[..count].Contains((byte)'\n'))
            {
                return count == 0 ? 0 : length;
            }
        }
    }

    private async ValueTask<ModelException> Ended()
    {
        var what =
            _isLate
                ? $"It did not answer within {_patience.TotalSeconds:G4} s. If it needs longer, raise its 'timeout'."
            : _isDisposed == 0 && await HasExited().ConfigureAwait(false)
                ? $"It ended with exit code {_process.ExitCode}."
            : "It closed its output.";
        var words = await _lastWords.Read(Grace).ConfigureAwait(false);
        return new(words.Length == 0 ? what : $"{what} Its last words: {words}");
    }

    private async ValueTask<bool> HasExited()
    {
        if (Blocks)
        {
            return _process.WaitForExit(Grace);
        }

        var exit = _process.WaitForExitAsync();
        return await Task.WhenAny(exit, Task.Delay(Grace)).ConfigureAwait(false) == exit;
    }

    private void CloseInput()
    {
        try
        {
            _input.Dispose();
        }
        catch (IOException)
        {
            // It has ended already.
        }
    }

    private void Kill()
    {
        try
        {
            if (!_process.HasExited)
            {
                _process.Kill(entireProcessTree: true);
            }
        }
        catch (Exception error) when (error is InvalidOperationException or Win32Exception or AggregateException)
        {
            // It has just ended.
        }

        // A program that it started and left may still hold the pipe open.
        _output.Dispose();
    }
}
