using Unfazed;

namespace CheckFiles;

/// <summary>Keeps a progress line under the output, on a terminal only.</summary>
internal sealed class StatusLine : IProgress<Report>
{
    private int _width;

    public void Report(Report value) => Show($"{value.Succeeded + value.Failed:N0} entries read, {value.Failed:N0} broken");

    public void Print(string line)
    {
        Show("");

        // A name or a message can hold a broken file's control characters.
        Console.WriteLine(string.Concat(line.Select(c => char.IsControl(c) ? ' ' : c)));
    }

    private void Show(string status)
    {
        if (!Console.IsErrorRedirected && !Console.IsOutputRedirected)
        {
            Console.Error.Write($"{status.PadRight(_width)}\r");
            _width = status.Length;
        }
    }
}
