using System.Collections;

namespace Unfazed.Tests.FaultInjection;

/// <summary>A short sequence, sync or async, that may fail when opened, read or disposed.</summary>
internal sealed class FaultySource(World world, int length) : IEnumerable<int>, IAsyncEnumerable<int>
{
    public IEnumerator<int> GetEnumerator() => Open(default);

    IEnumerator IEnumerable.GetEnumerator() => Open(default);

    public IAsyncEnumerator<int> GetAsyncEnumerator(CancellationToken cancellationToken) => Open(cancellationToken);

    private Enumerator Open(CancellationToken token)
    {
        world.Point("GetEnumerator", token);
        return new(world, length, world.Acquire("enumerator"), token);
    }

    private sealed class Enumerator(World world, int length, Action release, CancellationToken token) : IEnumerator<int>, IAsyncEnumerator<int>
    {
        public int Current { get; private set; }

        object IEnumerator.Current => Current;

        public bool MoveNext()
        {
            world.Point("MoveNext", token);
            return ++Current <= length;
        }

        public async ValueTask<bool> MoveNextAsync()
        {
            using var running = world.Running();
            await Jobs.MaybeYield(world);
            return MoveNext();
        }

        public void Reset() => throw new NotSupportedException();

        public void Dispose() => release();

        public async ValueTask DisposeAsync()
        {
            await Jobs.MaybeYield(world);
            release();
        }
    }
}
