using Microsoft.Extensions.Logging;
using Unfazed;

namespace SyncContacts;

/// <summary>Prints each log entry on one line, and the progress every two seconds.</summary>
internal sealed class Screen(TextWriter output) : ILogger, IProgress<Report>
{
    private TimeSpan _nextProgress;

    public void Report(Report value)
    {
        if (value.Elapsed >= _nextProgress)
        {
            _nextProgress = value.Elapsed + TimeSpan.FromSeconds(2);
            output.WriteLine($"{value.Elapsed.TotalSeconds,3:0} s  {value.Status}: {value.Succeeded} sent, {value.Failed} rejected");
        }
    }

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
        output.WriteLine($"       {formatter(state, exception).Split('\n')[0].TrimEnd()} {exception?.Message}".TrimEnd());

    public bool IsEnabled(LogLevel logLevel) => true;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;
}
