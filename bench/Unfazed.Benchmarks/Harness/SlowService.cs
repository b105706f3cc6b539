namespace Unfazed.Benchmarks;

/// <summary>A service on which one call in a hundred is slow. It keeps count, so that a case cannot win by doing less.</summary>
internal sealed class SlowService(SlowService.Load load, int failingPercent)
{
    private readonly List<int> _received = [];
    private int _calls;
    private int _failures;

    public IEnumerable<int> Ids => Enumerable.Range(0, load.Calls);

    public async Task<int> CallAsync(int id, CancellationToken cancellationToken = default)
    {
        await Task.Delay(id % 100 == 7 ? load.SlowMilliseconds : load.UsualMilliseconds, cancellationToken);
        Interlocked.Increment(ref _calls);
        return id % 100 < 100 - failingPercent ? id : throw new IOException("The call failed.");
    }

    public void Receive(int value) => _received.Add(value);

    public void NoteFailure(Exception _) => Interlocked.Increment(ref _failures);

    public void Verify(string name, bool valuesExpected)
    {
        if (_calls != load.Calls || _failures != load.Calls * failingPercent / 100 || (valuesExpected && !_received.SequenceEqual(Ids)))
        {
            throw new InvalidOperationException($"{name} is wrong: {_calls} calls, {_failures} failures, {_received.Count} values.");
        }
    }

    public sealed record Load(int Calls, int UsualMilliseconds, int SlowMilliseconds);
}
