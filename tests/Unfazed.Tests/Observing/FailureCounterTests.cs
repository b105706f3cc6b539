using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging.Abstractions;

namespace Unfazed.Tests;

/// <summary>The meter is shared by the whole process, so these tests look only at their own exception type and name.</summary>
public sealed class FailureCounterTests : IDisposable
{
    private const string AnyType = "Counted whatever its type";

    private readonly ConcurrentQueue<string> _operations = [];
    private readonly MeterListener _listener = new();
    private Action _onMeasurement;
    private int _retries;

    public FailureCounterTests()
    {
        _listener.InstrumentPublished = (instrument, listener) =>
        {
            if (instrument is { Meter.Name: "Unfazed", Name: "unfazed.failures" or "unfazed.retries" })
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        _listener.SetMeasurementEventCallback<long>((instrument, _, tagSpan, _) =>
        {
            var tags = tagSpan.ToArray().ToDictionary();
            if (!tags.ContainsValue(typeof(CountedException).FullName) && !tags.ContainsValue(AnyType))
            {
                return;
            }

            if (instrument.Name == "unfazed.retries")
            {
                _retries++;
            }
            else
            {
                _operations.Enqueue((string)tags.GetValueOrDefault("unfazed.operation", "none"));
                _onMeasurement?.Invoke();
            }
        });

        // Without this callback, .NET 8 keeps a disposed listener subscribed.
        _listener.MeasurementsCompleted = (_, _) => { };
        _listener.Start();
    }

    private static ErrorPolicy Quiet => OnError.Handle(_ => { });

    public void Dispose() => _listener.Dispose();

    [Fact]
    public void A_failure_is_counted_under_its_policys_operation_whether_or_not_it_is_logged()
    {
        OnError.Continue.Run(Fail);
        OnError.Log(NullLogger.Instance, operation: "Save").Run(Fail);
        OnError.LogFirst(1, NullLogger.Instance, operation: "Load").RunAll(Fail, Fail);

        Assert.Equal(["none", "Save", "Load", "Load"], _operations);
    }

    [Fact]
    public void A_result_that_the_policy_has_handled_is_not_counted_again()
    {
        var policy = OnError.Handle(_ => { });

        var batch = Enumerable.Range(0, 1).AsFailable(policy).Bind(_ => policy.Try<int>(() => throw new CountedException())).ToBatch();

        Assert.Equal((1, 1), (batch.Failures.Count, _operations.Count));
    }

    [Fact]
    public void A_listener_that_throws_does_not_replace_the_failure()
    {
        _onMeasurement = () => throw new InvalidOperationException();

        Assert.IsType<CountedException>(OnError.Continue.Try<int>(() => throw new CountedException()).Error);
        Assert.Single(_operations);
    }

    [Fact]
    public void A_pipelines_name_comes_before_its_policys_operation()
    {
        Enumerable.Range(0, 1).AsFailable(OnError.Log(NullLogger.Instance, operation: "Parse")).Named("Import").ForEach(_ => Fail());

        Assert.Equal(["Import"], _operations);
    }

    [Theory]
    [MemberData(nameof(RunKinds.All), MemberType = typeof(RunKinds))]
    public async Task The_failure_that_ends_a_run_is_counted_once_whether_or_not_a_handler_had_it(string kind)
    {
        Task Run(Failable<int> rows) => Throwing.CaughtAsync(() => RunKinds.RunAsync(kind, rows, _ => throw new CountedException()));

        await Run(Enumerable.Range(0, 1).AsFailable(OnError.Throw).Named("plain"));
        await Run(Enumerable.Range(0, 1).AsFailable(OnError.Handle(_ => { }).ThenThrow()).Named("handled"));
        await Run(Enumerable.Range(0, 1).AsFailable(OnError.Continue).Named("budget").MaxFailures(0));
        await Run(Enumerable.Range(0, 1).Select<int, int>(_ => throw new CountedException()).AsFailable(OnError.Continue).Named("source"));

        Assert.Equal(["plain", "handled", "budget", "source"], _operations);
    }

    [Fact]
    public void A_broken_label_is_counted_in_place_of_the_failure_and_a_broken_handler_is_not_counted_beside_it()
    {
        int[] one = [0];

        Throwing.Caught(() => one.AsFailable(Quiet, _ => throw new CountedException()).Named("label").ForEach(_ => Fail()));
        Throwing.Caught(() => one.AsFailable(OnError.Continue).Named("handler").OnFailure(_ => Fail()).ForEach(_ => Fail()));

        Assert.Equal(["label", "handler"], _operations);
    }

    [Fact]
    public async Task Each_attempt_that_is_followed_by_another_is_counted_and_so_is_each_split()
    {
        var retry = new Retry { MaxAttempts = 3, Delay = TimeSpan.Zero };

        Throwing.Caught(() => retry.Run(Fail));
        Assert.Equal(2, _retries);

        await Throwing.CaughtAsync(async () => await retry.RunAsync(ct => Task.Run(Fail, ct)));
        Assert.Equal(4, _retries);

        Enumerable.Range(0, 2).AsFailable(Quiet).ForEachChunk(2, _ => Fail(), splitOnFailure: true);
        Assert.Equal(5, _retries);
    }

    [Fact]
    public void Neither_cancellation_nor_a_spent_budget_is_counted_as_a_failure()
    {
        using var cancelled = new CancellationTokenSource();
        cancelled.Cancel();
        var rows = Enumerable.Range(0, 1).AsFailable(Quiet).Named(AnyType);

        Assert.Throws<OperationCanceledException>(() => rows.WithCancellation(cancelled.Token).Count());
        Assert.Throws<TooManyFailuresException>(() => rows.MaxFailures(0).ForEach(_ => Fail()));

        Assert.Equal([AnyType], _operations);
    }

    [Fact]
    public void What_ends_a_run_is_counted_though_an_item_survived_another_exception_before()
    {
        var rows = Enumerable.Range(0, 2).Select(x => x == 0 ? x : throw new CountedException())
            .AsFailable(OnError.Handle(_ => Throwing.SurviveReplacedException()));

        Throwing.Caught(() => rows.ForEach(_ => throw new FormatException()));

        Assert.Equal(["none"], _operations);
    }

    private static void Fail() => throw new CountedException();

    private sealed class CountedException : Exception;
}
