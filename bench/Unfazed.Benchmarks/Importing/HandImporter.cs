using System.Diagnostics;
using ImportOrders;
using Microsoft.Data.Sqlite;

namespace Unfazed.Benchmarks;

/// <summary>The sample's job as a plain loop, over the same reader and database. It replays a failed chunk row by row.</summary>
internal sealed class HandImporter(OrderFile file, OrderStore db)
{
    private readonly List<Order> _orders = [];
    private readonly List<Row> _rows = [];
    private readonly Queue<long> _latestFailures = [];
    private readonly Stopwatch _sinceCheckpoint = Stopwatch.StartNew();
    private long _read;

    public void Run()
    {
        while (file.MoveNext())
        {
            _read++;
            try
            {
                _orders.Add(file.ParseOrder());
                _rows.Add(file.Row);
            }
            catch (FormatException e)
            {
                Reject(file.Row, e);
            }

            if (_orders.Count == 500)
            {
                SaveChunk();
            }
        }

        SaveChunk();
        db.ResumeAt = _read;
    }

    private void SaveChunk()
    {
        if (TrySave(_orders) is not null)
        {
            for (int i = 0; i < _orders.Count; i++)
            {
                if (TrySave([_orders[i]]) is { } cause)
                {
                    Reject(_rows[i], cause);
                }
            }
        }

        _orders.Clear();
        _rows.Clear();
        if (_sinceCheckpoint.ElapsedMilliseconds >= 250)
        {
            db.ResumeAt = _read;
            _sinceCheckpoint.Restart();
        }
    }

    private SqliteException? TrySave(IReadOnlyList<Order> orders)
    {
        try
        {
            db.Save(orders);
            return null;
        }
        catch (SqliteException e) when (OrderStore.BreaksConstraint(e))
        {
            return e;
        }
    }

    private void Reject(Row row, Exception cause)
    {
        db.Reject(row, cause);
        _latestFailures.Enqueue(_read);
        if (_latestFailures.Count > 50 && _read - _latestFailures.Dequeue() < 1000)
        {
            throw new InvalidDataException("Too many rows are bad.", cause);
        }
    }
}
