namespace Unfazed;

/// <summary>
/// Cuts a query's output into slices, collects them on the thread pool and merges them in order. PLINQ's own <c>Aggregate</c> would
/// not do: it ignores the query's order and cannot stop early.
/// </summary>
internal sealed class ParallelRun<T, TResult>(Collector<T, TResult> collector)
{
    private const int LargestSlice = 1024;

    private readonly int _window = 2 * Environment.ProcessorCount;
    private readonly Accumulator<T, TResult> _total = collector.Start();
    private readonly Queue<Slice> _pending = [];
    private List<T> _items = [];
    private int _sliceSize = 1;
    private long _read;

    public TResult Collect(ParallelQuery<T> source)
    {
        Exception? passing = null;
        try
        {
            if (!_total.IsDone)
            {
                var self = this;
                Reader.Read(source, ref self, static (ref self, item) => self.Add(item));
                MergeUntilPending(0);
                _total.AddAll(_items);
            }

            ExceptionFilter.Survived(out passing);
        }
        catch (Exception e) when (ExceptionFilter.Note(e, out passing))
        {
            throw;
        }
        finally
        {
            AbandonPending(passing);
        }

        return _total.Finish();
    }

    private bool Add(T item)
    {
        _items.Add(item);
        if (_items.Count < _sliceSize)
        {
            return true;
        }

        var slice = new Slice(collector, _items);
        ThreadPool.QueueUserWorkItem(static slice => slice.Run(), slice, preferLocal: false);
        _pending.Enqueue(slice);

        // Slices start small, so that a short query is spread over the cores and an early stop has read little.
        _read += _sliceSize;
        _sliceSize = (int)Math.Clamp(_read / (2 * _window), 1, LargestSlice);
        _items = new(_sliceSize);
        MergeUntilPending(_window);
        return !_total.IsDone;
    }

    private void MergeUntilPending(int count)
    {
        while (_pending.Count > count && !_total.IsDone)
        {
            _total.Merge(_pending.Dequeue().Take());
        }
    }

    private void AbandonPending(Exception? passing)
    {
        var failures = _pending.Select(static slice => slice.Abandon()).OfType<Exception>().ToList();
        if (failures is [var first, ..])
        {
            SuppressedList.Attach(passing ?? first, failures);
            if (passing is null)
            {
                throw StoredException.Caught(first).Throw();
            }
        }
    }

    /// <summary>Run by whichever thread comes first, since the query's own workers may occupy the whole pool.</summary>
    private sealed class Slice(Collector<T, TResult> collector, List<T> items)
    {
        private readonly Lock _running = new();
        private List<T>? _items = items;
        private Accumulator<T, TResult>? _collected;
        private Exception? _failure;

        public void Run()
        {
            lock (_running)
            {
                if (_items is not { } unread)
                {
                    return;
                }

                _items = null;
                try
                {
                    _collected = collector.Start(isSlice: true);
                    _collected.AddAll(unread);
                }
                catch (Exception e)
                {
                    _failure = e;
                }
            }
        }

        public Accumulator<T, TResult> Take()
        {
            Run();

            // A busy pool can keep this object queued long after it was merged.
            (var collected, _collected) = (_collected, null);
            return _failure is null ? collected! : throw StoredException.Caught(_failure).Throw();
        }

        /// <summary>Waits for the slice if it is running and otherwise keeps it from starting. Returns its failure, if any.</summary>
        public Exception? Abandon()
        {
            lock (_running)
            {
                _items = null;
                return _failure;
            }
        }
    }
}
