namespace Unfazed.Tests.Docs;

public class RestartExamples
{
    private readonly List<int> _done = [];
    private bool _hasCrashed;

    [Fact]
    public void A_restart_by_key_misses_no_row_of_a_query_that_shrinks()
    {
        Order[] table = [new(10, 1), new(20, 1), new(30, 1), new(40, 1)];
        var unpaid = table.Where(order => !_done.Contains(order.Id));
        var (policy, savedId) = (OnError.Throw, 0);

        Report Run()
        {
            // begin-snippet: restart-by-key
            Report report = Failable
                .ReadPages(after: savedId, fetch: NextOrders, key: order => order.Id, policy)
                .WithCheckpoint(order => order.Id, save: id => savedId = id)
                .ForEach(Pay);

            List<Order> NextOrders(int after) => unpaid.Where(order => order.Id > after).OrderBy(order => order.Id).Take(500).ToList();
            // end-snippet

            return report;
        }

        Assert.Throws<IOException>(() => Run());
        Assert.Equal(20, savedId);
        Assert.Equal((2, 40), (Run().Succeeded, savedId));
        Assert.Equal([10, 20, 30, 40], _done);
    }

    [Fact]
    public void A_restart_by_count_skips_the_header_and_no_row()
    {
        using var folder = new TempFolder();
        var (path, policy, savedCount) = (folder.Write("orders.csv", "id,total\n10,1\n20,1\n30,1\n40,1"), OnError.Throw, 0L);

        Report Run()
        {
            // begin-snippet: restart-by-count
            Report report = File.ReadLines(path).Skip(1)   // the header is no item
                .AsFailable(policy)
                .StartAt(savedCount)                       // the file must not have changed
                .WithProgress(soFar => savedCount = soFar.ResumeAt)
                .Select(Order.Parse)
                .ForEach(Pay);
            // end-snippet

            return report;
        }

        Assert.Throws<IOException>(() => Run());
        Assert.Equal((2, 4), (Run().Succeeded, savedCount));
        Assert.Equal([10, 20, 30, 40], _done);
    }

    private void Pay(Order order)
    {
        if (order.Id == 30 && !_hasCrashed)
        {
            _hasCrashed = true;
            throw new IOException("The disk is full.");
        }

        _done.Add(order.Id);
    }
}
