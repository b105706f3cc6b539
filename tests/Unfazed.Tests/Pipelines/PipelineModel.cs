namespace Unfazed.Tests;

internal enum Op
{
    Select, Where, Bind, Peek, SelectMany, SelectManyBeside, ChunkSelect, ChunkBind, Throttle, InOrderBy, Checkpoint, Trace,

    // These depend on the order of their values.
    Take, TakeWhile, Skip, SkipWhile, Distinct, SelectIndexed, WhereIndexed,
}

/// <summary>What a pipeline must come to, as nested loops with try/catch.</summary>
internal sealed class PipelineModel
{
    private readonly (Op Op, int N)[] _stages;
    private readonly int[] _seen;
    private readonly bool[] _hasSwitched;
    private readonly HashSet<(int Stage, int Key)> _keys = [];
    private int _item;

    public PipelineModel(int[] items, int start, (Op Op, int N)[] stages)
    {
        (_stages, _seen, _hasSwitched) = (stages, new int[stages.Length], new bool[stages.Length]);
        for (Next = start; Next < items.Length && WantsMore(0);)
        {
            Push(_item = items[Next++], 0);
        }
    }

    public List<int> Values { get; } = [];

    public List<string> Failures { get; } = [];

    public HashSet<int> FailedItems { get; } = [];

    /// <summary>The last key that has passed each checkpoint, by the place of its stage.</summary>
    public SortedDictionary<int, int> Checkpoints { get; } = [];

    /// <summary>The index after the last item that was read.</summary>
    public int Next { get; }

    /// <summary>Whether the last item was refused, or the run ended before all of its elements were read.</summary>
    public bool LeftLastItemOpen { get; private set; }

    public static int Map(int x, int n) => (x + n) % 11 == 0 ? throw new FormatException($"{x}/{n}") : x + n;

    public static IEnumerable<int> Expand(int x, int n) => Enumerable.Range(x, Map(x, n) % 4).Select(y => Map(y, n + 1));

    public static bool IsSmall(int x, int n) => Map(x, n) < 45;

    private bool WantsMore(int from) => !Enumerable.Range(from, _stages.Length - from).Any(
        at => _stages[at].Op == Op.Take ? _seen[at] == _stages[at].N : _stages[at].Op == Op.TakeWhile && _hasSwitched[at]);

    private void Push(int x, int at) => Attempt(() =>
    {
        if (at == _stages.Length)
        {
            Values.Add(x);
            return;
        }

        var (op, n) = _stages[at];
        using var outputs = Outputs(x, at).GetEnumerator();
        while (outputs.MoveNext())
        {
            Attempt(() => Push(op == Op.SelectManyBeside ? Map(x + outputs.Current, n) : outputs.Current, at + 1));
            if (!WantsMore(at + 1))
            {
                LeftLastItemOpen |= op is Op.SelectMany or Op.SelectManyBeside;
                break;
            }
        }
    });

    private void Attempt(Action work)
    {
        try
        {
            work();
        }
        catch (FormatException e)
        {
            Failures.Add($"{Next - 1}:{_item}:{e.Message}");
            FailedItems.Add(Next - 1);
        }
    }

    private IEnumerable<int> Outputs(int x, int at)
    {
        int index = _seen[at]++;
        var (op, n) = _stages[at];
        if (op is Op.TakeWhile or Op.SkipWhile && !_hasSwitched[at] && !IsSmall(x, op == Op.SkipWhile ? n + 20 : n))
        {
            _hasSwitched[at] = true;
            LeftLastItemOpen |= op == Op.TakeWhile;
        }

        return op switch
        {
            Op.Select or Op.Bind or Op.ChunkSelect or Op.ChunkBind => [Map(x, n)],
            Op.SelectIndexed => [Map(x, index)],
            Op.Peek or Op.InOrderBy => [Map(x, n) - n],
            Op.Checkpoint => [(Checkpoints[at] = Map(x, n)) - n],
            Op.SelectMany or Op.SelectManyBeside => Expand(x, n),
            Op.Where => Map(x, n) % 3 != 0 ? [x] : [],
            Op.WhereIndexed => Map(x, index) % 3 != 0 ? [x] : [],
            Op.TakeWhile => _hasSwitched[at] ? [] : [x],
            Op.SkipWhile => _hasSwitched[at] ? [x] : [],
            Op.Skip => index >= n ? [x] : [],
            Op.Distinct => _keys.Add((at, Map(x, n) % 9)) ? [x] : [],
            _ => [x],
        };
    }
}
