using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net.Sockets;
using OpenTelemetry;
using OpenTelemetry.Trace;

namespace Unfazed.Tests.Observing;

/// <summary><c>TraceEachItem</c>, as the OpenTelemetry SDK exports it.</summary>
[Collection<WholeProcess>]
public sealed class ItemSpanTests : IDisposable
{
    private readonly List<Activity> _spans = [];
    private TracerProvider _tracing;

    public ItemSpanTests() => Listen(new ParentBasedSampler(new AlwaysOnSampler()));

    private Activity Run => Assert.Single(_spans, span => span.DisplayName == "Import");

    private Activity[] Items =>
        [.. _spans.Where(span => span.DisplayName == "Import item").OrderBy(span => span.GetTagItem("unfazed.index"))];

    public void Dispose() => _tracing.Dispose();

    [Theory]
    [MemberData(nameof(RunKinds.All), MemberType = typeof(RunKinds))]
    public async Task Each_item_is_a_trace_of_its_own_with_its_label_its_failure_and_a_link_to_the_run(string kind)
    {
        using var request = Exported.App.StartActivity();
        var current = new Activity[20];

        await RunKinds.RunAsync(kind, Rows(20).TraceEachItem(), n =>
        {
            current[n] = Activity.Current;
            return n == 7 ? throw new IOException("disk") : n;
        });

        Assert.Equal(current, Items);
        Assert.Distinct(Items.Append(Run).Select(span => span.TraceId));
        Assert.All(Items, (span, n) =>
        {
            Assert.Equal((default, ActivityKind.Internal), (span.ParentSpanId, span.Kind));
            Assert.Equal(Run.Context, Assert.Single(span.Links).Context);
            Assert.Equal((long)n, span.GetTagItem("unfazed.index"));
            Assert.Equal(($"label {n}", "Import"), (span.GetTagItem("unfazed.label"), span.GetTagItem("unfazed.operation")));
            Assert.Equal(n == 7 ? ActivityStatusCode.Error : ActivityStatusCode.Unset, span.Status);
            Assert.Null(span.GetTagItem("unfazed.unsettled"));
        });
        Assert.Equal(("System.IO.IOException", "disk"), (Items[7].GetTagItem("error.type"), Items[7].StatusDescription));
        Assert.Equal("disk", Assert.Single(Items[7].Events).Tags.ToDictionary()["exception.message"]);
        Assert.Same(request, Activity.Current);
    }

    [Theory]
    [MemberData(nameof(RunKinds.All), MemberType = typeof(RunKinds))]
    public async Task The_span_covers_every_attempt_the_policy_and_the_handlers(string kind)
    {
        ConcurrentQueue<string> seen = [];
        var retry = new Retry { MaxAttempts = 3, Delay = TimeSpan.Zero, OnRetry = _ => Note("retry") };
        var rows = Rows(4, OnError.Handle(_ => Note("policy"))).TraceEachItem().WithRetry(retry).OnFailure(_ => Note("handler"));

        await RunKinds.RunAsync(kind, rows, n =>
        {
            Note("call");
            return n % 2 == 1 ? throw new IOException() : n;
        });

        string[] ofFailure = ["call", "retry", "call", "retry", "call", "policy", "handler"];
        Assert.Equal(
            Enumerable.Range(0, 4).SelectMany(n => (n % 2 == 1 ? ofFailure : ["call"]).Select(step => $"{n} {step}")),
            seen.OrderBy(step => step[0]));
        Assert.Equal(4, Items.Length);

        void Note(string step) =>
            seen.Enqueue($"{(Activity.Current is { IsStopped: false } span ? span.GetTagItem("unfazed.index") : "-")} {step}");
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public async Task Work_in_later_stages_after_a_pause_and_in_an_async_handler_is_a_child_of_its_own_item(int concurrency)
    {
        int outages = 0;

        await Enumerable.Range(0, 50).AsFailable(OnError.Continue, onFailure: (n, _, _) => WorkAsync("park", n))
            .Named("Import")
            .TraceEachItem()
            .InOrderBy(n => n % 3)
            .PauseOnOutage(delayFor: _ => TimeSpan.FromMilliseconds(1))
            .SelectAsync((n, _) => WorkAsync("fetch", n), concurrency)
            .ForEachAsync(
                async (n, _) =>
                {
                    await WorkAsync("save", n);
                    if (n % 10 == 0)
                    {
                        throw n == 20 && outages++ == 0 ? new SocketException() : new IOException();
                    }
                },
                concurrency);

        var children = _spans.Where(span => span.Source == Exported.App).ToList();
        Assert.Equal([new("fetch", 50), new("park", 5), new("save", 51)], children.CountBy(span => span.DisplayName).OrderBy(c => c.Key));
        Assert.All(children, child =>
        {
            Activity item = Items[(int)child.GetTagItem("n")];
            Assert.Equal((item.TraceId, item.SpanId), (child.TraceId, child.ParentSpanId));
            Assert.True(_spans.IndexOf(child) < _spans.IndexOf(item), "The item's span ended before its work.");
        });

        static async Task<int> WorkAsync(string name, int n)
        {
            using var span = Exported.App.StartActivity(name).SetTag("n", n);
            await Task.Yield();
            return n;
        }
    }

    [Fact]
    public void An_item_that_succeeds_on_a_later_attempt_is_no_error()
    {
        int attempts = 0;

        Rows(1).TraceEachItem().WithRetry(new() { Delay = TimeSpan.Zero }).ForEach(_ => _ = attempts++ == 0 ? throw new IOException() : 0);

        Assert.Equal((2, ActivityStatusCode.Unset), (attempts, Assert.Single(Items).Status));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Sampling_decides_for_each_item_whether_or_not_the_run_was_sampled(bool isRunSampled)
    {
        Listen(new ParentBasedSampler(new TraceIdRatioBasedSampler(0.1)));
        using var request = Exported.App.StartActivity("request", ActivityKind.Server, Sender(isRunSampled));

        await Rows(2000).TraceEachItem().ForEachAsync(
            async (_, _) =>
            {
                using var span = Exported.App.StartActivity("handle");
                await Task.Yield();
            },
            maxConcurrency: 8);

        // Trace IDs are random. These bounds are over seven standard deviations from 200.
        Assert.InRange(Items.Length, 100, 300);
        Assert.Equal(
            Items.Select(item => $"{item.SpanId}").Order(),
            _spans.Where(span => span.DisplayName == "handle").Select(span => $"{span.ParentSpanId}").Order());
        Assert.Equal(isRunSampled, _spans.Exists(span => span.DisplayName == "Import"));
    }

    [Fact]
    public async Task An_item_joins_its_senders_trace_and_is_sampled_as_that_was()
    {
        ActivityContext[] senders = [Sender(isSampled: true), Sender(isSampled: false), default];
        var passedOn = new ActivityContext[3];

        await Rows(3).TraceEachItem(n => senders[n]).ForEachAsync(
            (n, _) =>
            {
                using var span = Exported.App.StartActivity("handle");
                passedOn[n] = Activity.Current.Context;
                return Task.CompletedTask;
            },
            maxConcurrency: 2);

        Assert.Equal([0L, 2L], Items.Select(span => span.GetTagItem("unfazed.index")));
        Assert.Equal((senders[0].TraceId, senders[0].SpanId), (Items[0].TraceId, Items[0].ParentSpanId));
        Assert.Equal(ActivityKind.Consumer, Items[0].Kind);
        Assert.Equal(Run.Context, Assert.Single(Items[0].Links).Context);
        Assert.Equal((senders[1].TraceId, ActivityTraceFlags.None), (passedOn[1].TraceId, passedOn[1].TraceFlags));
        Assert.Equal(default, Items[1].ParentSpanId);
        Assert.Equal(2, _spans.Count(span => span.DisplayName == "handle"));
    }

    [Fact]
    public void A_parent_that_cannot_be_read_does_not_fail_its_item()
    {
        Report report = Rows(1).TraceEachItem(_ => ActivityContext.Parse("nonsense", null)).ForEach(_ => { });

        Assert.Equal((1, ActivityStatusCode.Unset), (report.Succeeded, Assert.Single(Items).Status));
        Assert.Equal("System.ArgumentException", Assert.Single(Items[0].Events).Tags.ToDictionary()["exception.type"]);
    }

    [Theory]
    [MemberData(nameof(RunKinds.All), MemberType = typeof(RunKinds))]
    public async Task The_item_that_ends_the_run_is_an_error(string kind)
    {
        var rows = Rows(1, OnError.Throw).TraceEachItem();

        await Assert.ThrowsAsync<IOException>(() => RunKinds.RunAsync(kind, rows, _ => throw new IOException()));

        Assert.Equal((ActivityStatusCode.Error, true), (Assert.Single(Items).Status, Items[0].GetTagItem("unfazed.unsettled")));
    }

    [Fact]
    public async Task Cancellation_ends_every_open_span_and_is_no_error()
    {
        using var cancel = new CancellationTokenSource();
        int started = 0;
        Task run = Rows(4).TraceEachItem().ForEachAsync(
            (_, token) =>
            {
                Interlocked.Increment(ref started);
                return Task.Delay(Timeout.Infinite, token);
            },
            maxConcurrency: 4,
            cancel.Token).AsTask();
        await Eventually.HoldsAsync(() => started == 4);

        await cancel.CancelAsync();

        Assert.IsAssignableFrom<OperationCanceledException>(await Throwing.CaughtAsync(() => run));
        Assert.Equal(
            Enumerable.Repeat((ActivityStatusCode.Unset, (object)true), 4),
            Items.Select(span => (span.Status, span.GetTagItem("unfazed.unsettled"))));
    }

    [Fact]
    public void In_a_chunk_only_the_bad_item_is_an_error_and_the_call_belongs_to_the_run()
    {
        List<Activity> current = [];

        Rows(4).TraceEachItem().ForEachChunk(
            4,
            chunk =>
            {
                current.Add(Activity.Current);
                _ = chunk.Contains(2) ? throw new IOException() : 0;
            },
            splitOnFailure: true);

        Assert.Equal([false, false, true, false], Items.Select(span => span.Status == ActivityStatusCode.Error));
        Assert.Same(Run, current[0]);
    }

    [Fact]
    public void An_item_shows_only_through_its_label()
    {
        new[] { "secret" }.AsFailable(OnError.Continue).TraceEachItem().ForEach(_ => { });

        Assert.Equal([new("unfazed.index", 0L)], Assert.Single(_spans, span => span.DisplayName == "unfazed.item").TagObjects);
    }

    private static ActivityContext Sender(bool isSampled) => new(
        ActivityTraceId.CreateRandom(), ActivitySpanId.CreateRandom(), isSampled ? ActivityTraceFlags.Recorded : default, isRemote: true);

    private static Failable<int> Rows(int count, ErrorPolicy policy = null) =>
        Enumerable.Range(0, count).AsFailable(policy ?? OnError.Continue, n => $"label {n}").Named("Import");

    private void Listen(Sampler sampler)
    {
        _tracing?.Dispose();
        _tracing = Sdk.CreateTracerProviderBuilder().AddSource("Unfazed", Exported.App.Name).SetSampler(sampler)
            .AddInMemoryExporter(_spans).Build();
    }
}
