namespace Unfazed.Tests;

public class CursorTests
{
    private readonly string[] _rows = ["1", "x", "0", "4"];
    private readonly List<string> _calls = [];
    private readonly Exception _broken = new IOException();
    private int _row = -1;

    public static TheoryData<string> Modes => ["sync", "parallel", "value task", "task", "no token"];

    [Theory]
    [MemberData(nameof(Modes))]
    public async Task A_row_that_cannot_be_read_costs_only_itself_and_the_three_are_called_in_turn(string mode)
    {
        var batch = await Run(mode, MoveNext, Item);

        Assert.Equal([12, 3], batch.Values);
        Assert.Equal([(1, "row x"), (2, "row 0")], batch.Failures.Select(failure => (failure.Index, failure.Item)));
        Assert.Equal("mirmirmirmirm", string.Concat(_calls));
    }

    [Theory]
    [MemberData(nameof(Modes))]
    public async Task Without_an_item_function_the_item_is_the_value_or_null(string mode) =>
        Assert.Equal([null, 0], (await Run(mode, MoveNext, item: null)).Failures.Select(failure => failure.Item));

    [Theory]
    [MemberData(nameof(Modes))]
    public async Task Rows_before_the_start_are_only_moved_past(string mode)
    {
        var batch = await Run(mode, MoveNext, Item, start: 2);

        Assert.Equal(("mmmirmirm", 2, (1, 1, 4)), (string.Concat(_calls), batch.Failures[0].Index, batch.Report.Totals()));
    }

    [Theory]
    [MemberData(nameof(Modes))]
    public async Task The_policy_covers_neither_moving_nor_the_item(string mode)
    {
        Assert.Same(_broken, await Throwing.CaughtAsync(() => Run(mode, () => _row == 1 ? throw _broken : MoveNext(), Item)));
        Assert.IsType<FormatException>(Assert.Single(_broken.GetSuppressed()));
        Assert.Same(_broken, await Throwing.CaughtAsync(() => Run(mode, MoveNext, () => throw _broken)));
    }

    [Fact]
    public void A_read_that_the_policy_does_not_handle_is_never_caught() =>
        Throwing.AssertNeverCaught(fail => Failable.Read(MoveNext, () =>
        {
            fail();
            return 0;
        }, OnError.Throw).Count());

    [Fact]
    public async Task Stopping_wakes_a_cursor_that_waits_and_moves_no_further()
    {
        using var stop = new CancellationTokenSource();
        static async Task<bool> Never(CancellationToken token)
        {
            await Task.Delay(Timeout.Infinite, token);
            return true;
        }

        var run = Failable.ReadAsync(Never, Read, OnError.Throw).StopReadingOn(stop.Token).CountAsync();
        await stop.CancelAsync();

        Assert.Equal((0, 0), (await run.Soon(), Failable.Read(MoveNext, Read, OnError.Throw).StopReadingOn(stop.Token).Count()));
        Assert.Empty(_calls);
    }

    private bool MoveNext()
    {
        _calls.Add("m");
        return ++_row < _rows.Length;
    }

    private int Read()
    {
        _calls.Add("r");
        return int.Parse(_rows[_row]);
    }

    private string Item()
    {
        _calls.Add("i");
        return $"row {_rows[_row]}";
    }

    private async Task<Batch<int>> Run(string mode, Func<bool> moveNext, Func<object> item, int start = 0) => mode switch
    {
        "sync" or "parallel" => Failable.Read(moveNext, Read, OnError.Continue, item)
            .StartAt(start).InParallel(mode == "sync" ? 1 : 3).Select(x => 12 / x).ToBatch(),
        _ => await (mode switch
        {
            "value task" => Failable.ReadAsync(_ => new ValueTask<bool>(moveNext()), Read, OnError.Continue, item),
            "task" => Failable.ReadAsync(ct => Task.Run(moveNext, ct), Read, OnError.Continue, item),
            _ => Failable.ReadAsync(() => Task.Run(moveNext), Read, OnError.Continue, item),
        }).StartAt(start).SelectAsync(x => Task.FromResult(12 / x), maxConcurrency: 3).ToBatchAsync(),
    };
}
