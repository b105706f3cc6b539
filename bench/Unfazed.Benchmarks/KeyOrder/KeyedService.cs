namespace Unfazed.Benchmarks;

/// <summary>Applies the events of 1,000 keys. It keeps count, so that a case cannot win by doing less, or more at once.</summary>
internal sealed class KeyedService(IReadOnlyList<KeyedService.Event> events)
{
    public const int Keys = 1000;

    private readonly Lock _gate = new();
    private readonly int[] _finishedOfKey = new int[Keys];
    private int _read;
    private int _running;
    private int _mostRunning;
    private int _finished;

    /// <summary>The events that started out of their turn, as while an earlier one of their key was running.</summary>
    public int OutOfOrder { get; private set; }

    /// <summary>The most events that were read and not finished.</summary>
    public int MostHeld { get; private set; }

    /// <param name="count">How many events.</param>
    /// <param name="skew">The key of rank r has the weight 1 / r^skew.</param>
    /// <param name="usual">The milliseconds of most calls.</param>
    /// <param name="slow">The milliseconds of one call in a hundred.</param>
    public static Event[] MakeEvents(int count, double skew, int usual, int slow)
    {
        var random = new Random(1);
        double total = 0;
        double[] bounds = [.. Enumerable.Range(1, Keys).Select(rank => total += Math.Pow(rank, -skew))];
        int[] turns = new int[Keys];
        return [.. Enumerable.Range(0, count).Select(_ =>
        {
            double point = random.NextDouble() * total;
            int key = Array.FindIndex(bounds, bound => point <= bound);
            return new Event(key, turns[key]++, random.Next(100) == 0 ? slow : usual);
        })];
    }

    public IEnumerable<Event> Read()
    {
        foreach (var next in events)
        {
            lock (_gate)
            {
                MostHeld = Math.Max(MostHeld, ++_read - _finished);
            }

            yield return next;
        }
    }

    public async Task ApplyAsync(Event applied, CancellationToken cancellationToken = default)
    {
        lock (_gate)
        {
            _mostRunning = Math.Max(_mostRunning, ++_running);
            OutOfOrder += _finishedOfKey[applied.Key] == applied.Turn ? 0 : 1;
        }

        await Task.Delay(applied.Milliseconds, cancellationToken);
        lock (_gate)
        {
            _running--;
            _finished++;
            _finishedOfKey[applied.Key]++;
        }
    }

    public void Verify(string name, int concurrency, bool keepsOrder)
    {
        if (_finished != events.Count || _mostRunning > concurrency || (keepsOrder && OutOfOrder > 0))
        {
            throw new InvalidOperationException($"{name} is wrong: {_finished} calls, {_mostRunning} at once, {OutOfOrder} out of order.");
        }
    }

    /// <summary><paramref name="Turn"/> counts the earlier events of the same key.</summary>
    public sealed record Event(int Key, int Turn, int Milliseconds);
}
