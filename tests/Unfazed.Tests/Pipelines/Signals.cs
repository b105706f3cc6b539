using System.Threading.Channels;

namespace Unfazed.Tests;

/// <summary>Lets a test wait for what a run does on other threads.</summary>
internal sealed class Signals<T>
{
    private readonly Channel<T> _channel = Channel.CreateUnbounded<T>();

    public int Unread => _channel.Reader.Count;

    public void Send(T value) => _channel.Writer.TryWrite(value);

    public Task<T> NextAsync() => _channel.Reader.ReadAsync().AsTask().WaitAsync(Throwing.Patience);

    public async Task<List<T>> NextAsync(int count)
    {
        List<T> values = [];
        while (values.Count < count)
        {
            values.Add(await NextAsync());
        }

        return values;
    }
}

internal static class Waiting
{
    public static Task<T> Soon<T>(this ValueTask<T> task) => task.AsTask().WaitAsync(Throwing.Patience);

    public static Task<Exception> Thrown<T>(this ValueTask<T> task) => Throwing.CaughtAsync(task.AsTask);

    public static (long Succeeded, long Failed, long ResumeAt) Totals(this Report report) =>
        (report.Succeeded, report.Failed, report.ResumeAt);

    public static Channel<T> Holding<T>(params T[] items)
    {
        var channel = Channel.CreateUnbounded<T>();
        Array.ForEach(items, item => channel.Writer.TryWrite(item));
        return channel;
    }
}
