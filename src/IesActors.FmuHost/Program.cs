using System.Runtime.InteropServices;
using System.Text.Json;

namespace IesActors.FmuHost;

/// <summary>Answers each line on standard input with the outputs' last values and their means, or with an error. It ends with its input.</summary>
internal static class Program
{
    private static void Main()
    {
        // Ctrl-C in a terminal reaches this process too, but is for the study to answer.
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal => signal.Cancel = true);
        using var output = StandardOutput.TakeOver();
        using var input = new StreamReader(Console.OpenStandardInput());
        Session? session = null;
        while (input.ReadLine() is { } line)
        {
            using var question = JsonDocument.Parse(line);
            using var answer = new MemoryStream();
            using (var json = new Utf8JsonWriter(answer))
            {
                json.WriteStartObject();
                try
                {
                    if (session is null)
                    {
                        session = new Session(StartOrder.Read(question.RootElement));
                    }
                    else
                    {
                        session.Step(StepOrder.Read(question.RootElement));
                    }

                    Messages.Write(json, "last", session.Last);
                    Messages.Write(json, "means", session.Means);
                }
                catch (FmuException error)
                {
                    // After an error, the standard allows no call that matters to a process about to end.
                    json.WriteString("error", error.Message);
                    session = null;
                }

                json.WriteEndObject();
            }

            answer.WriteByte((byte)'\n');
            answer.WriteTo(output);
            output.Flush();
        }

        session?.End();
    }
}
