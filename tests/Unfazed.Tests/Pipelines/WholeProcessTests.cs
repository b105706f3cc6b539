using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace Unfazed.Tests;

/// <summary>What a run does to the heap and tells listeners, with nothing else running.</summary>
[Collection(nameof(Alone))]
public class WholeProcessTests
{
    [Theory]
    [InlineData("enumerated")]
    [InlineData("concurrent")]
    public async Task A_long_run_holds_no_more_than_a_short_one(string kind)
    {
        const int Items = 20_000;
        List<long> held = [];
        IEnumerable<int> Rows()
        {
            for (int row = 1; row <= Items; row++)
            {
                if (row is 100 or Items)
                {
                    held.Add(GC.GetTotalMemory(forceFullCollection: true));
                }

                yield return row;
            }
        }

        await RunKinds.RunAsync(kind, Rows().AsFailable(OnError.Throw), row => row);

        Assert.InRange(held[1] - held[0], long.MinValue, 20 * Items);
    }

    [Fact]
    public void The_items_counter_leaves_out_the_item_in_hand()
    {
        List<long> readings = [];
        using var listener = new MeterListener { MeasurementsCompleted = (_, _) => { } };
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument is { Meter.Name: "Unfazed", Name: "unfazed.items" })
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<long>((_, total, tags, _) => readings.AddRange(tags is [{ Value: "In hand" }] ? [total] : []));
        listener.Start();

        foreach (int _ in Enumerable.Range(0, 3).AsFailable(OnError.Throw).Named("In hand").AsEnumerable())
        {
            listener.RecordObservableInstruments();
        }

        listener.RecordObservableInstruments();
        long before = readings[0];
        Enumerable.Range(0, 1).AsFailable(OnError.Throw).Named("In hand").ForEach(_ => { });
        listener.RecordObservableInstruments();

        Assert.Equal([0, 1, 2, 3, 4], readings.Select(total => total - before));
    }

    [Fact]
    public void A_run_with_no_name_and_no_settings_has_a_span_with_its_failures()
    {
        List<Activity> spans = [];
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "Unfazed",
            Sample = (ref _) => ActivitySamplingResult.AllData,
            ActivityStopped = spans.Add,
        };
        ActivitySource.AddActivityListener(listener);

        int count = Enumerable.Range(0, 3).AsFailable(OnError.Continue).Select(x => 1 / (x - 1)).Count();

        var failure = Assert.Single(Assert.Single(spans).Events);
        Assert.Equal((2, 1L), (count, failure.Tags.Single(tag => tag.Key == "unfazed.index").Value));
    }
}
