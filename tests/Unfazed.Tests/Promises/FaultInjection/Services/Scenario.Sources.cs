using System.Runtime.CompilerServices;

namespace Unfazed.Tests.FaultInjection;

internal sealed partial class Scenario
{
    private int _readsAfterDrain;
    private int _failedFetchAfter = int.MinValue;

    private Pipe Source(ErrorPolicy policy) => _script.Source switch
    {
        SourceKind.Array => Enumerable.Range(0, _script.Length).Select(_ => _books.Open()).ToArray().AsFailable(policy),
        SourceKind.Iterator => Iterate().AsFailable(policy),
        SourceKind.AsyncIterator => IterateAsync().AsFailable(policy),
        SourceKind.Pages => Failable.ReadPages(-1, Fetch, (Value value) => value.Item, policy),
        SourceKind.AsyncPages => Failable.ReadPagesAsync(-1, FetchAsync, (Value value) => value.Item, policy),
        SourceKind.Receive => Failable.Receive(Receive, policy),
        _ => Failable.ReceiveAsync(ReceiveAsync, policy),
    };

    private IDisposable EnterSource()
    {
        // One read may have been on its way when the token fired.
        _world.Expect(!_drain.IsCancellationRequested || ++_readsAfterDrain == 1, "The source was read after a drain");
        return Enter(Actor.Source);
    }

    private Task SilenceAsync(CancellationToken token) =>
        _books.Read == _script.SilentAt ? _books.CaughtUpAsync().WaitAsync(token) : Task.CompletedTask;

    private IEnumerable<Value> Iterate()
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(_drain.Token, _cancel.Token);
        while (true)
        {
            using (EnterSource())
            {
                Dawdle();
                Task.WaitAny(SilenceAsync(either.Token));
            }

            if (_books.Read == _script.Length || either.IsCancellationRequested)
            {
                yield break;
            }

            if (_script.SourceSetsAmbient)
            {
                _tenants.Set(_books.Read);
            }

            yield return _books.Open();
        }
    }

    private async IAsyncEnumerable<Value> IterateAsync([EnumeratorCancellation] CancellationToken token = default)
    {
        while (true)
        {
            using (EnterSource())
            {
                await DawdleAsync();
                await SilenceAsync(token);
            }

            if (_books.Read == _script.Length)
            {
                yield break;
            }

            yield return _books.Open();
        }
    }

    private List<Value> Fetch(int after)
    {
        using var inside = EnterSource();
        Dawdle();
        return PageAfter(after);
    }

    private async Task<List<Value>> FetchAsync(int after, CancellationToken token)
    {
        using var inside = EnterSource();
        await DawdleAsync();
        token.ThrowIfCancellationRequested();
        return PageAfter(after);
    }

    private List<Value> PageAfter(int after)
    {
        _world.Expect(after == _books.Read - 1, "A page was fetched after the wrong key", after);
        _books.AskSource();
        if (_script.MaxAttempts > 1 && _failedFetchAfter != after && _script.Roll(6, after, question: 104) == 0)
        {
            _failedFetchAfter = after;
            throw new InjectedException(Faults.Flaky, _world.Seed);
        }

        return [.. Enumerable.Range(0, Math.Min(_script.PageSize, _script.Length - _books.Read)).Select(_ => _books.Open())];
    }

    private Value Receive(CancellationToken token)
    {
        _world.Expect(!Thread.CurrentThread.IsThreadPoolThread, "A blocking Receive took a thread of the pool");
        return ReceiveAsync(token).GetAwaiter().GetResult();
    }

    private async Task<Value> ReceiveAsync(CancellationToken token)
    {
        using var inside = EnterSource();
        await DawdleAsync();
        _books.AskSource();
        await SilenceAsync(token);
        if (_books.Read == _script.Length)
        {
            await (_script.CatchesUp ? _books.CaughtUpAsync().WaitAsync(token) : Task.CompletedTask);
            _drain.Cancel();
            await Task.Delay(Timeout.Infinite, token);
        }

        var value = _books.Open();
        return _script.Roll(8, value.Order, question: 105) == 0 ? throw _books.FailOutsideCall(value, stage: null) : value;
    }
}
