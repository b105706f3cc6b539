using System.Data.Common;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;

namespace Unfazed.Tests.Importing;

public sealed class EntityFrameworkTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task One_context_serves_lookups_chunks_and_dead_letters()
    {
        await using var db = new Shop(CreateShop(new Latency(), new Order(50, 1)));
        var orders = Orders(negative: id => id % 30 == 0);

        // begin-snippet: ef-core-import
        Report report = await orders
            .AsFailable(OnError.Continue.For<DbUpdateException>(e => e.InnerException is SqliteException { SqliteErrorCode: 19 }))
            .WhereAsync(async (order, token) => !await db.Orders.AnyAsync(saved => saved.Id == order.Id, token))
            .OnFailureAsync((failure, token) => SaveAsync([new Rejection(failure.Index, failure.Exception.GetBaseException().Message)], token))
            .ForEachChunkAsync(20, SaveAsync, splitOnFailure: true);

        async Task SaveAsync(IEnumerable<object> rows, CancellationToken token)
        {
            try
            {
                db.AddRange(rows);
                await db.SaveChangesAsync(token);
            }
            finally
            {
                db.ChangeTracker.Clear();
            }
        }
        // end-snippet

        Assert.Equal((97, 3), (report.Succeeded, report.Failed));
        Assert.Equal(orders.Where(order => order.Total > 0), db.Orders.OrderBy(order => order.Id));
        Assert.Equal([29, 59, 89], db.Set<Rejection>().Select(rejection => rejection.Index).OrderBy(index => index));
    }

    [Fact]
    public async Task Until_the_tracker_is_cleared_a_failed_save_fails_every_later_one()
    {
        await using var db = new Shop(CreateShop(new Latency()));

        var report = await Orders(negative: id => id == 30).AsFailable(OnError.Continue).ForEachChunkAsync(20, (chunk, token) =>
        {
            db.AddRange(chunk);
            return db.SaveChangesAsync(token);
        });

        Assert.Equal((20, 80, 20), (report.Succeeded, report.Failed, db.Orders.Count()));
    }

    [Fact]
    public async Task Across_a_concurrent_stage_one_context_is_used_twice_at_once()
    {
        var overlap = new Overlap();
        await using var db = new Shop(CreateShop(overlap, new(1, 1), new(2, 1)));

        var report = await Enumerable.Range(1, 2)
            .AsFailable(OnError.Continue)
            .OnFailure(_ => overlap.EndFirstWrite())
            .SelectAsync((id, token) => db.Orders.AsNoTracking().SingleAsync(order => order.Id == id, token))
            .SelectAsync(overlap.RepriceAsync, maxConcurrency: 8)
            .ForEachAsync((order, token) => db.SetTotalAsync(order, token));

        Assert.StartsWith("A second operation was started on this context", report.Failures[0].Exception.Message);
    }

    [Fact]
    public async Task A_context_on_each_side_of_a_concurrent_stage_cures_that()
    {
        var prices = new Overlap();
        var options = CreateShop(prices, [.. Orders(negative: _ => false)]);
        var ids = Enumerable.Range(1, 100);

        // begin-snippet: ef-core-concurrent
        await using var reading = new Shop(options);
        await using var writing = new Shop(options);

        Report report = await ids
            .AsFailable(OnError.Continue)
            .SelectAsync((id, token) => reading.Orders.AsNoTracking().SingleAsync(order => order.Id == id, token))
            .SelectAsync(prices.RepriceAsync, maxConcurrency: 8)
            .ForEachAsync(writing.SetTotalAsync);
        // end-snippet

        Assert.Equal((100, 0), (report.Succeeded, report.Failed));
        Assert.Equal(Enumerable.Repeat(9m, 100), reading.Orders.Select(order => order.Total));
    }

    private static List<Order> Orders(Func<int, bool> negative) => [.. Enumerable.Range(1, 100).Select(id => new Order(id, negative(id) ? -1 : 1))];

    private DbContextOptions CreateShop(IInterceptor interceptor, params Order[] orders)
    {
        var options = new DbContextOptionsBuilder()
            .UseSqlite($"Data Source={Path.Combine(_folder.Path, "shop.db")};Pooling=False")
            .AddInterceptors(interceptor)
            .Options;
        using var db = new Shop(options);
        db.Database.EnsureCreated();
        db.Orders.AddRange(orders);
        db.SaveChanges();
        return options;
    }

    private sealed record Rejection(long Index, string Cause);

    private sealed class Shop(DbContextOptions options) : DbContext(options)
    {
        public DbSet<Order> Orders => Set<Order>();

        public Task<int> SetTotalAsync(Order order, CancellationToken token) =>
            Orders.Where(saved => saved.Id == order.Id).ExecuteUpdateAsync(set => set.SetProperty(saved => saved.Total, order.Total), token);

        protected override void OnModelCreating(ModelBuilder modelBuilder)
        {
            modelBuilder.Entity<Order>().ToTable(table => table.HasCheckConstraint("Positive", "CAST(Total AS REAL) > 0"));
            modelBuilder.Entity<Rejection>().HasKey(rejection => rejection.Index);
            modelBuilder.Entity<Rejection>().Property(rejection => rejection.Index).ValueGeneratedNever();
        }
    }

    /// <summary>SQLite's async calls finish at once, where a server's would not.</summary>
    private class Latency : DbCommandInterceptor
    {
        public override async ValueTask<InterceptionResult<DbDataReader>> ReaderExecutingAsync(
            DbCommand command, CommandEventData eventData, InterceptionResult<DbDataReader> result, CancellationToken cancellationToken = default)
        {
            await WaitAsync();
            return result;
        }

        protected virtual async Task WaitAsync() => await Task.Yield();
    }

    /// <summary>Keeps the second read open from before the first write until after it.</summary>
    private sealed class Overlap : Latency
    {
        private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

        private readonly TaskCompletionSource _secondRead = new(TaskCreationOptions.RunContinuationsAsynchronously);
        private readonly TaskCompletionSource _firstWrite = new(TaskCreationOptions.RunContinuationsAsynchronously);
        private int _reads;

        public async Task<Order> RepriceAsync(Order order, CancellationToken token)
        {
            await _secondRead.Task.WaitAsync(Patience, token);
            return order with { Total = 9 };
        }

        public void EndFirstWrite() => _firstWrite.TrySetResult();

        public override ValueTask<int> NonQueryExecutedAsync(
            DbCommand command, CommandExecutedEventData eventData, int result, CancellationToken cancellationToken = default)
        {
            EndFirstWrite();
            return new(result);
        }

        protected override async Task WaitAsync()
        {
            if (++_reads == 2)
            {
                _secondRead.SetResult();
                await _firstWrite.Task.WaitAsync(Patience);
            }
        }
    }
}
