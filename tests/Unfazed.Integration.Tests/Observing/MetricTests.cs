using System.Diagnostics.Metrics;

namespace Unfazed.Tests.Observing;

[Collection<WholeProcess>]
public sealed class MetricTests : IDisposable
{
    // The totals of unfazed.items last as long as the process.
    private readonly string _name = Guid.NewGuid().ToString();
    private readonly Exported _exported = new();

    public void Dispose() => _exported.Dispose();

    [Theory]
    [MemberData(nameof(RunKinds.All), MemberType = typeof(RunKinds))]
    public async Task Items_and_failures_are_counted_by_name_and_type_with_no_label(string kind)
    {
        var rows = Enumerable.Range(0, 10).AsFailable(OnError.Continue, n => $"label {n}").Named(_name);

        await RunKinds.RunAsync(kind, rows, n => n switch { < 2 => throw new IOException(), 2 => throw new FormatException(), _ => n });

        Assert.Equal([$"unfazed.operation={_name}: 10"], _exported.Series("unfazed.items", _name));
        Assert.Equal(
            [
                $"error.type=System.FormatException unfazed.operation={_name}: 1",
                $"error.type=System.IO.IOException unfazed.operation={_name}: 2",
            ],
            _exported.Series("unfazed.failures"));
    }

    [Theory]
    [MemberData(nameof(RunKinds.All), MemberType = typeof(RunKinds))]
    public async Task A_failure_that_ends_a_run_is_counted_once(string kind)
    {
        ErrorPolicy[] policies = [OnError.Throw, OnError.Continue.For<FormatException>(), OnError.Handle(_ => { }).ThenThrow()];

        foreach (var policy in policies)
        {
            var rows = Enumerable.Range(0, 1).AsFailable(policy).Named(_name);
            await Assert.ThrowsAsync<IOException>(() => RunKinds.RunAsync(kind, rows, _ => throw new IOException()));
        }

        Assert.Equal([$"error.type=System.IO.IOException unfazed.operation={_name}: 3"], _exported.Series("unfazed.failures"));
    }

    [Fact]
    public void Cancellation_is_not_counted()
    {
        var rows = Enumerable.Range(0, 1).AsFailable(OnError.Continue).Named(_name);

        Assert.Throws<OperationCanceledException>(() => rows.ForEach(_ => throw new OperationCanceledException()));

        Assert.Empty(_exported.Series("unfazed.failures"));
    }

    [Fact]
    public void A_run_that_has_not_ended_shows_the_items_so_far()
    {
        string[] midway = null;

        Enumerable.Range(0, 10).AsFailable(OnError.Throw).Named(_name).ForEach(n =>
        {
            midway = n == 6 ? _exported.Series("unfazed.items", _name) : midway;
        });

        Assert.Equal([$"unfazed.operation={_name}: 6"], midway);
        Assert.Equal([$"unfazed.operation={_name}: 10"], _exported.Series("unfazed.items", _name));
    }

    [Fact]
    public async Task Attempts_that_are_followed_by_another_are_counted()
    {
        var retry = new Retry { MaxAttempts = 3, Delay = TimeSpan.Zero };
        int polls = 0;

        Assert.Throws<IOException>(() => retry.Run(() => throw new IOException()));
        await Assert.ThrowsAsync<IOException>(async () => await retry.RunAsync(_ => Task.FromException(new IOException())));
        retry.GetUntil(() => ++polls, value => value == 2);

        Assert.Equal([": 1", "error.type=System.IO.IOException: 4"], _exported.Series("unfazed.retries"));
        Assert.Empty(_exported.Series("unfazed.failures"));
    }

    [Fact]
    public void With_listeners_nothing_is_measured_or_allocated_per_item()
    {
        int measurements = 0;
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Meter.Name == "Unfazed")
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<long>((_, _, _, _) => measurements++);
        listener.Start();
        _exported.Spans.Capacity = 100;

        Allocation.AssertNonePerItem(count =>
        {
            var rows = new int[count].AsFailable(OnError.Continue, n => n).Named(_name).Select(n => n + 1);
            return () => _ = rows.ForEach(_ => { });
        });

        Assert.Equal((0, 10), (measurements, _exported.Spans.Count));
    }

    [Fact]
    public void Names_beyond_a_thousand_share_one_total()
    {
        // In a copy of the library, since the other tests need room for their names.
        LibraryCopy.Call(RunUnderManyNames, _name);

        Assert.Equal(1000, _exported.Series("unfazed.items", _name).Length);
        Assert.Equal(["unfazed.operation=_OTHER: 5"], _exported.Series("unfazed.items", "_OTHER"));
    }

    private static void RunUnderManyNames(string prefix)
    {
        for (int i = 0; i < 1005; i++)
        {
            new[] { i }.AsFailable(OnError.Throw).Named($"{prefix} {i}").ForEach(_ => { });
        }
    }
}
