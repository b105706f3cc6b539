using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;

namespace Unfazed.Tests.Equality;

/// <summary>[ValueEquality] on entities of EF Core's lazy-loading proxies, whose getters run queries.</summary>
public sealed partial class LazyLoadingProxyTests : IDisposable
{
    private readonly SqliteConnection _connection = new("Data Source=:memory:");

    public LazyLoadingProxyTests()
    {
        _connection.Open();
        using var db = new Db(_connection);
        db.Database.EnsureCreated();
        db.AddRange(new Blog { Posts = [new() { Title = "a" }, new() { Title = "b" }] }, new Blog());
        db.SaveChanges();
    }

    public void Dispose() => _connection.Dispose();

    [Fact]
    public void Comparing_and_hashing_load_nothing()
    {
        using var db = new Db(_connection);
        Blog[] blogs = [.. db.Blogs.OrderBy(blog => blog.Id)];

        Assert.NotEqual(typeof(Blog), blogs[0].GetType());
        Assert.Equal(2, blogs.ToHashSet().Count);
        Assert.Equal("Id", Assert.Single(blogs[0].DifferencesFrom(blogs[1])).Path);
        Assert.Equal(2, db.ChangeTracker.Entries().Count());
        Assert.Equal(2, blogs[0].Posts.Count);
    }

    [Fact]
    public void Entities_compare_after_their_context_is_disposed()
    {
        Blog first = Load(db => db.Blogs.Find(1)), again = Load(db => db.Blogs.Find(1));

        Assert.True(first == again);
        Assert.Equal(first.GetHashCode(), again.GetHashCode());
        Assert.False(first == Load(db => db.Blogs.Include(blog => blog.Posts).Single(blog => blog.Id == 1)));
        Assert.False(first == new Blog { Id = 1 });
    }

    [Fact]
    public void A_navigation_that_is_left_out_changes_nothing_when_it_loads()
    {
        using var db = new Db(_connection);
        Post post = db.Set<Post>().Single(post => post.Title == "a");
        HashSet<Post> seen = [post];

        Assert.Equal(1, post.Blog.Id);
        Assert.Contains(post, seen);
        Assert.Equal("Post { Id = 1, Title = a }", Load(other => other.Find<Post>(1)).ToString());
    }

    private T Load<T>(Func<Db, T> query)
    {
        using var db = new Db(_connection);
        return query(db);
    }

    [ValueEquality]
    public partial class Blog
    {
        public int Id { get; set; }
        public virtual List<Post> Posts { get; set; } = [];
    }

    // begin-snippet: value-equality-entity
    [ValueEquality]
    public partial class Post
    {
        public int Id { get; set; }
        public string Title { get; set; } = "";

        [NotCompared]
        public virtual Blog? Blog { get; set; }
    }
    // end-snippet

    private sealed class Db(SqliteConnection connection) : DbContext
    {
        public DbSet<Blog> Blogs => Set<Blog>();

        protected override void OnConfiguring(DbContextOptionsBuilder optionsBuilder) =>
            optionsBuilder.UseLazyLoadingProxies().UseSqlite(connection);
    }
}
