using System.Collections;

namespace Unfazed.Tests.FaultInjection;

/// <summary>The numbers from 0, sync or async. It may fail when opened, read or disposed.</summary>
internal sealed class FaultySource(World world, int length) : IEnumerable<int>, IAsyncEnumerable<int>
{
    /// <summary>Turns a number into the element that is given.</summary>
    public Func<int, int> Give { get; init; } = number => number;

    /// <summary>Called for each read and for the disposal. Its result is disposed when that is over.</summary>
    public Func<IDisposable> During { get; init; } = world.Running;

    /// <summary>What an async read waits for before it tells that there are no more.</summary>
    public Func<CancellationToken, Task> Silence { get; init; } = _ => Task.CompletedTask;

    /// <summary>Called once it has been read to its end and disposed, with no failure.</summary>
    public Action Finished { get; init; }

    public IEnumerator<int> GetEnumerator() => Open(default);

    IEnumerator IEnumerable.GetEnumerator() => Open(default);

    public IAsyncEnumerator<int> GetAsyncEnumerator(CancellationToken cancellationToken) => Open(cancellationToken);

    private Enumerator Open(CancellationToken token)
    {
        world.Point("GetEnumerator", token);
        return new(this, world, length, world.Acquire("enumerator"), token);
    }

    private sealed class Enumerator(FaultySource source, World world, int length, Action release, CancellationToken token)
        : IEnumerator<int>, IAsyncEnumerator<int>
    {
        private int _number = -1;

        public int Current { get; private set; }

        object IEnumerator.Current => Current;

        public bool MoveNext()
        {
            using var during = source.During();
            return Read();
        }

        public async ValueTask<bool> MoveNextAsync()
        {
            using var during = source.During();
            await Jobs.MaybeYield(world);
            await (_number + 1 == length ? source.Silence(token) : Task.CompletedTask);
            return Read();
        }

        public void Reset() => throw new NotSupportedException();

        public void Dispose()
        {
            using var during = source.During();
            Release();
        }

        public async ValueTask DisposeAsync()
        {
            using var during = source.During();
            await Jobs.MaybeYield(world);
            Release();
        }

        private bool Read()
        {
            world.ClientPoint("MoveNext", token);
            if (++_number >= length)
            {
                return false;
            }

            Current = source.Give(_number);
            return true;
        }

        private void Release()
        {
            release();
            if (_number >= length)
            {
                source.Finished?.Invoke();
            }
        }
    }
}
