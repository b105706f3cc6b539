using static Unfazed.Tests.Jobs;

namespace Unfazed.Tests;

public class ItemContextTests
{
    private readonly AsyncLocal<int?> _tenant = new();

    [Theory]
    [InlineData("parallel")]
    [InlineData("async")]
    [InlineData("concurrent")]
    [InlineData("async enumerated")]
    public async Task What_a_stage_sets_reaches_its_own_items_later_stages_and_handlers_and_no_other_item(string kind)
    {
        List<(long Index, int? Tenant)> handled = [];
        static int? Own(long x) => x % 7 == 0 ? (int)x : null;

        var report = await Items(400).Peek(x => _tenant.Value = Own(x) ?? _tenant.Value).SelectMany(x => new[] { x })
            .OnFailure(failure => handled.Add((failure.Index, _tenant.Value)))
            .RunAs(kind, x => _tenant.Value != Own(x) || x % 2 == 0 ? throw new IOException() : x);

        Assert.Equal(200, report.Succeeded);
        Assert.All(handled, failure => Assert.Equal(Own(failure.Index), failure.Tenant));
    }

    [Fact]
    public async Task A_chunks_call_has_no_items_state_and_each_value_gets_its_own_back()
    {
        var tenants = await Items(4).Peek(x => _tenant.Value = x).InChunks(2)
            .SelectAsync(async (chunk, _) => chunk.Select(_ => _tenant.Value).ToList(), 2)
            .Select(inCall => (inCall, _tenant.Value)).ToListAsync();

        Assert.Equal([(null, 0), (null, 1), (null, 2), (null, 3)], tenants);
    }

    [Fact]
    public void A_plain_sync_run_carries_ambient_state_over_as_foreach_does()
    {
        List<int?> seen = [];

        Items(3).OnFailure(_ => _tenant.Value = -1).Peek(_ => seen.Add(_tenant.Value)).ForEach(x => _tenant.Value = 10 / (1 - x));

        Assert.Equal([null, 10, -1], seen);
        Assert.Equal(-10, _tenant.Value);
    }

    [Fact]
    public void It_does_so_between_the_handlers_that_run_after_a_cancellation_too()
    {
        using var stop = new CancellationTokenSource();
        List<int?> seen = [];

        Assert.Throws<OperationCanceledException>(() => Items(3).WithCancellation(stop.Token).OnFailure(failure =>
        {
            stop.Cancel();
            seen.Add(_tenant.Value);
            _tenant.Value = (int)failure.Item;
        }).ForEachChunk(3, _ => throw new IOException()));

        Assert.Equal([null, 0, 1], seen);
    }
}
