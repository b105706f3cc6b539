namespace Unfazed.Soak;

/// <summary>What one service makes of an item.</summary>
internal enum Fate
{
    Good,
    BusyOnce,
    Refused,
}

/// <summary>All that the seed decides. An item is its index.</summary>
internal sealed class Workload(int items, int seed)
{
    public const int Keys = 8001;
    public const int MaxWeight = 200;

    public int Items => items;

    /// <summary>Its lookup does not answer until <see cref="FreedAt"/> has been read.</summary>
    public int Stuck => items / 10;

    public int FreedAt => items / 10 * 9;

    /// <summary>Neighbours share eight keys, so that they do wait for each other. The stuck item has a key to itself.</summary>
    public int KeyOf(int id) => id == Stuck ? Keys - 1 : (id / 32 % 1000 * 8) + Roll(id, question: 0, 8);

    public long WeightOf(int id) => 1 + Roll(id, question: 1, 7);

    public Fate OfLookup(int id) => id == Stuck ? Fate.Good : FateOf(id, question: 2);

    public Fate OfStore(int id) => FateOf(id, question: 3);

    public bool IsBad(int id) => OfLookup(id) == Fate.Refused || OfStore(id) == Fate.Refused;

    /// <summary>The items at which a service goes down. None is near the stuck one, which as a probe would rightly hold up all.</summary>
    public Queue<int> OutagesOf(int service) =>
        new(Enumerable.Range(1, 3).Select(quarter => (items / 4 * quarter) + Roll(quarter, question: 4 + service, items / 8)));

    private Fate FateOf(int id, int question) => Roll(id, question, 10_000) switch
    {
        < 10 => Fate.Refused,
        < 13 => Fate.BusyOnce,
        _ => Fate.Good,
    };

    private int Roll(int id, int question, int count)
    {
        ulong mixed = (((ulong)seed << 40) + ((ulong)id << 4) + (ulong)question + 1) * 0x9E3779B97F4A7C15;
        mixed = (mixed ^ (mixed >> 31)) * 0xBF58476D1CE4E5B9;
        return (int)((mixed >> 33) % (ulong)count);
    }
}
