using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging.Abstractions;

namespace Unfazed.Tests;

/// <summary>The meter is shared by the whole process, so these tests look only at their own exception type.</summary>
public sealed class FailureCounterTests : IDisposable
{
    private readonly ConcurrentQueue<string> _operations = [];
    private readonly MeterListener _listener = new();
    private Action _onMeasurement;

    public FailureCounterTests()
    {
        _listener.InstrumentPublished = (instrument, listener) =>
        {
            if (instrument is { Meter.Name: "Unfazed", Name: "unfazed.failures" })
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        _listener.SetMeasurementEventCallback<long>((_, _, tagSpan, _) =>
        {
            var tags = tagSpan.ToArray().ToDictionary();
            if (Equals(tags["error.type"], typeof(CountedException).FullName))
            {
                _operations.Enqueue((string)tags.GetValueOrDefault("unfazed.operation", "none"));
                _onMeasurement?.Invoke();
            }
        });

        // Without this callback, .NET 8 keeps a disposed listener subscribed.
        _listener.MeasurementsCompleted = (_, _) => { };
        _listener.Start();
    }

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

    private static void Fail() => throw new CountedException();

    private sealed class CountedException : Exception;
}
