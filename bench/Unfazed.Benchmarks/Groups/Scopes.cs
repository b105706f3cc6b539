using System.Reactive.Disposables;
using Nito.Disposables;

namespace Unfazed.Benchmarks;

/// <summary>A scope that is given three resources, one at a time, and closed.</summary>
public class Scopes : Group
{
    private int _released;
    private IDisposable[] _resources = [];

    [Benchmark(Baseline = true)]
    public int Rx()
    {
        _released = 0;
        using (var scope = new CompositeDisposable())
        {
            scope.Add(_resources[0]);
            scope.Add(_resources[1]);
            scope.Add(_resources[2]);
        }

        return _released;
    }

    [Benchmark]
    public int Nito()
    {
        _released = 0;
        using (var scope = new CollectionDisposable())
        {
            scope.Add(_resources[0]);
            scope.Add(_resources[1]);
            scope.Add(_resources[2]);
        }

        return _released;
    }

    [Benchmark]
    public int Unfazed()
    {
        _released = 0;
        using (var scope = new ResourceScope())
        {
            scope.Add(_resources[0]);
            scope.Add(_resources[1]);
            scope.Add(_resources[2]);
        }

        return _released;
    }

    protected override void Prepare() => _resources = [new Counted(this), new Counted(this), new Counted(this)];

    private sealed class Counted(Scopes owner) : IDisposable
    {
        public void Dispose() => owner._released++;
    }
}
