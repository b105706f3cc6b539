using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace Unfazed.Tests.FaultInjection;

/// <summary>Random pipelines over services that go down, refuse items and hang.</summary>
public class ServiceFaultInjectionTests
{
    [Fact]
    public Task No_item_is_lost_repeated_or_out_of_order() =>
        new CaseRunner(CaseRunner.Share(2), world => new Scenario(world, isObserved: false).RunAsync()).RunAsync();
}

/// <summary>The same while spans and call durations are recorded, which takes other ways through the engine.</summary>
[Collection(nameof(Alone))]
public class ObservedFaultInjectionTests
{
    [Fact]
    public async Task Each_item_works_in_its_own_span_and_fares_no_differently()
    {
        using var spans = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "Unfazed",
            Sample = (ref _) => ActivitySamplingResult.AllData,
        };
        using var meters = new MeterListener();
        meters.InstrumentPublished = (instrument, listener) =>
        {
            if (instrument.Meter.Name == "Unfazed")
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        ActivitySource.AddActivityListener(spans);
        meters.Start();

        await new CaseRunner(CaseRunner.Share(20), world => new Scenario(world, isObserved: true).RunAsync()).RunAsync();
    }
}
