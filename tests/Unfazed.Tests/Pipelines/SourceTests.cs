using System.Collections;

namespace Unfazed.Tests;

/// <summary>How a run treats its source and inner sequences, however it ends.</summary>
public class SourceTests
{
    private readonly Exception _handled = new IOException();
    private readonly Exception _ending = new FormatException();
    private readonly Exception _fromDispose = new InvalidDataException();

    [Fact]
    public void An_unhandled_failure_ends_the_run_with_earlier_failures_and_a_failed_dispose_attached()
    {
        using var source = new StrictSequence<Exception>([_handled, _ending, _handled], _fromDispose);

        var thrown = Throwing.Caught(() => source.AsFailable(OnError.Continue.For<IOException>()).Select(Throwing.Origin).ToList());

        Throwing.AssertThrownFromOrigin(_ending, thrown);
        Assert.Equal([_handled, _fromDispose], thrown.GetSuppressed());
        Assert.Equal(2, source.Read);
    }

    [Theory]
    [InlineData("sequential")]
    [InlineData("parallel")]
    [InlineData("sync source")]
    [InlineData("async source")]
    public async Task The_policy_does_not_cover_the_source(string mode)
    {
        async Task<Exception> Run(IEnumerable<int> items, Exception disposeError)
        {
            using var source = new StrictSequence<int>(items, disposeError);
            var pipeline = source.AsFailable(OnError.Continue).InParallel(mode == "parallel" ? 2 : 1).Peek(_ => throw _handled);
            return await Throwing.CaughtAsync(async () => _ = mode switch
            {
                "sync source" => await pipeline.SelectAsync((x, _) => ValueTask.FromResult(x)).CountAsync(),
                "async source" => await Strict.Async(source).AsFailable(OnError.Continue).Peek(_ => throw _handled).CountAsync(),
                _ => pipeline.Count(),
            });
        }

        Throwing.AssertThrownFromOrigin(_ending, await Run(new[] { 0, 1 }.Select(i => i == 0 ? 0 : Throwing.Origin(_ending)), null));
        Assert.Same(_fromDispose, await Run([0], _fromDispose));
        Assert.All([_ending, _fromDispose], thrown => Assert.Equal([_handled], thrown.GetSuppressed()));
    }

    [Fact]
    public void A_loop_body_is_not_covered_and_leaving_it_disposes_the_source()
    {
        using var source = new StrictSequence<int>([1, 2]);

        Assert.Same(_ending, Throwing.Caught(
            () => _ = source.AsFailable(OnError.Continue).AsEnumerable().Select<int, int>(_ => throw _ending).Sum()));
        Assert.Equal((1, 1), (source.Read, source.Disposed));
    }

    [Fact]
    public void Take_zero_and_a_cancelled_token_never_open_the_source()
    {
        using var source = new StrictSequence<int>([1]);

        Assert.Empty(source.AsFailable(OnError.Throw).Take(0).ToList());
        Assert.Throws<OperationCanceledException>(() => source.AsFailable(OnError.Continue).WithCancellation(new(canceled: true)).ToList());
        Assert.Equal(0, source.Opened);
    }

    [Fact]
    public void Cancelling_between_items_stops_reading()
    {
        using var stop = new CancellationTokenSource();
        using var source = new StrictSequence<int>([1, 2, 3]);
        var pipeline = source.AsFailable(OnError.Continue).WithCancellation(stop.Token).Where(x => x == 2);

        Assert.Throws<OperationCanceledException>(() => pipeline.ForEach(_ => stop.Cancel()));
        Assert.Equal(2, source.Read);
    }

    [Fact]
    public void Lists_and_arrays_behave_as_plain_enumeration_does()
    {
        List<int> list = [1, 2];
        int[] array = [1, 2];

        var batch = array.AsFailable(OnError.Continue).Select(x => x == 1 ? (array[0] = array[1] = 9) / (x - 1) : x).ToBatch();

        Assert.Equal((9, 1), (Assert.Single(batch.Values), Assert.Single(batch.Failures).Item));
        Assert.Throws<InvalidOperationException>(() => list.AsFailable(OnError.Continue).Select(x => x).ForEach(_ => list[1] = 0));
        Assert.Equal([7], new OwnOrderList { 1 }.AsFailable(OnError.Throw).Select(x => x).ToList());
        Assert.Equal(["a"], ((IEnumerable<object>)new[] { "a" }).AsFailable(OnError.Throw).Select(x => x).ToList());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_change_to_a_list_ends_the_run_however_it_is_read(int changingItem)
    {
        using var live = new CancellationTokenSource();
        Action<List<int>>[] changes = [list => list.Clear(), list => list.Add(3), list => list[0] = 1];
        Func<Failable<int>, Failable<int>>[] shapes = [plain => plain, x => x.WithCancellation(live.Token), x => x.Take(9)];

        foreach (var (change, shape) in from change in changes from shape in shapes select (change, shape))
        {
            List<int> list = [1, 2];
            Assert.Throws<InvalidOperationException>(() => shape(list.AsFailable(OnError.Continue)).ForEach(x =>
            {
                if (x == changingItem)
                {
                    change(list);
                    throw _handled;
                }
            }));
        }
    }

    [Fact]
    public void An_inner_sequence_that_fails_is_disposed_and_costs_only_its_own_rest()
    {
        using var broken = new StrictSequence<int>(new[] { 1, 0, 3 }.Select(x => x == 0 ? throw _handled : x), _fromDispose);
        using var unclosable = new StrictSequence<int>([4], _ending);

        var batch = new IEnumerable<int>[] { broken, null, unclosable, [5] }.AsFailable(OnError.Continue).SelectMany(inner => inner)
            .ToBatch();

        Assert.Equal([1, 4, 5], batch.Values);
        Assert.Equal([0, 1, 2], batch.Failures.Select(failure => failure.Index));
        Assert.Equal([_fromDispose], batch.Failures[0].Exception.GetSuppressed());
        Assert.Contains("returned null", batch.Failures[1].Exception.Message);
        Assert.Same(_ending, batch.Failures[2].Exception);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_inner_sequence_left_early_is_disposed_under_the_policy(bool async)
    {
        using var inner = new StrictSequence<int>([1, 2], _fromDispose);
        var outer = new[] { inner }.AsFailable(OnError.Continue);

        var batch = async
            ? await outer.SelectAsync((x, _) => Task.FromResult(x)).SelectMany(x => x).Take(1).ToBatchAsync()
            : outer.SelectMany(x => x).Take(1).ToBatch();

        Assert.Equal((1, _fromDispose, 0), (Assert.Single(batch.Values), Assert.Single(batch.Failures).Exception, batch.Report.Succeeded));
    }

    [Fact]
    public async Task An_async_inner_sequence_is_read_and_disposed_by_the_same_rules()
    {
        using var broken = new StrictSequence<int>(new[] { 1, 0, 3 }.Select(x => x == 0 ? throw _handled : x), _fromDispose);
        using var unclosable = new StrictSequence<int>([4], _ending);
        using var leftEarly = new StrictSequence<int>([5, 6], new EndOfStreamException());

        var batch =
            await new[] { Strict.Async(broken), null, Strict.Async(unclosable), Strict.Async(leftEarly) }.AsFailable(OnError.Continue)
            .SelectManyAsync((inner, _) => inner).Take(3).ToBatchAsync();

        Assert.Equal([1, 4, 5], batch.Values);
        Assert.Equal([_fromDispose], batch.Failures[0].Exception.GetSuppressed());
        Assert.Contains("SelectManyAsync returned null", batch.Failures[1].Exception.Message);
        Assert.Same(_ending, batch.Failures[2].Exception);
        Assert.IsType<EndOfStreamException>(batch.Failures[3].Exception);
        Assert.Equal((0, 4, 3), batch.Report.Totals());
    }

    [Fact]
    public void What_the_policy_does_not_handle_is_never_caught_in_a_sequential_run()
    {
        var one = new[] { 1 }.AsFailable(OnError.Continue.For<FormatException>());

        Throwing.AssertNeverCaught(fail => _ = one.ForEach(_ => fail()));
        Throwing.AssertNeverCaught(fail => _ = one.Peek(_ => fail()).SelectMany(x => new[] { x }).AsEnumerable().Sum());
    }

    [Fact]
    public void An_exception_that_a_lambda_survived_does_not_count()
    {
        using var source = new StrictSequence<int>([1], _fromDispose);
        var policy = OnError.Continue.For<FormatException>();

        Assert.Equal(1, new[] { 1 }.AsFailable(policy).ForEach(_ => Throwing.SurviveReplacedException()).Succeeded);
        Assert.Same(_fromDispose, Throwing.Caught(
            () => source.AsFailable(policy).Peek(_ => Throwing.SurviveReplacedException()).FirstOrNone()));
    }

    [Fact]
    public void A_PLINQ_sources_failure_comes_out_unwrapped() =>
        Assert.Same(_ending, Throwing.Caught(
            () => new[] { _ending }.AsParallel().Select(Throwing.Origin).AsFailable(OnError.Continue).Count()));

    [Fact]
    public void A_null_inner_sequence_fails_its_item_in_the_name_of_the_stage()
    {
        var batch = Enumerable.Range(0, 1).AsFailable(OnError.Continue).SelectMany(_ => (int[])null).ToBatch();

        Assert.Equal("The selector of SelectMany returned null instead of a sequence.", Assert.Single(batch.Failures).Exception.Message);
    }

    private sealed class OwnOrderList : List<int>, IEnumerable<int>
    {
        IEnumerator<int> IEnumerable<int>.GetEnumerator() => Enumerable.Repeat(7, 1).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => throw new NotSupportedException();
    }
}
