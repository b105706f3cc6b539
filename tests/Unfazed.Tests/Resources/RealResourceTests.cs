using System.Buffers;
using System.Xml;
using Microsoft.Data.Sqlite;

namespace Unfazed.Tests;

public class RealResourceTests
{
    [Fact]
    public void A_writer_whose_flush_fails_on_close_does_not_erase_the_bodys_exception()
    {
        static StreamWriter OpenWriter() => new(new MemoryStream(new byte[2]));
        static void Export(StreamWriter writer)
        {
            writer.Write("more than fits");
            throw new FormatException();
        }

        Assert.Throws<NotSupportedException>(() =>
        {
            using var writer = OpenWriter();
            Export(writer);
        });
        var kept = Assert.Throws<FormatException>(() =>
        {
            // begin-snippet: use
            Resource.Use(OpenWriter(), writer => Export(writer));   // throws what Export threw; a failed flush is suppressed on it
            // end-snippet
        });

        Assert.IsType<NotSupportedException>(Assert.Single(kept.GetSuppressed()));
    }

    [Fact]
    public void Recipe_1_a_reader_and_a_writer_close_in_reverse_order_and_keep_the_bodys_exception()
    {
        var (input, output, closed) = (new StringReader("<a><b></a>"), new StringWriter(), new List<string>());
        void Close(XmlReader reader) => Note("reader", reader.Close);
        void Finish(XmlWriter writer) => Note("writer", writer.Close);
        void Note(string name, Action close)
        {
            close();
            closed.Add(name);
            throw new IOException(name);
        }

        var thrown = Assert.Throws<XmlException>(() =>
        {
            // begin-snippet: recipe-1
            ResourceScope.Run(scope =>
            {
                XmlReader reader = scope.Add(XmlReader.Create(input), Close);     // any type, with its own release
                XmlWriter writer = scope.Add(XmlWriter.Create(output), Finish);   // released first
                writer.WriteNode(reader, defattr: true);
            });
            // end-snippet
        });

        Assert.Equal(["writer", "reader"], closed);
        Assert.Equal(closed, thrown.GetSuppressed().Select(failure => failure.Message));
    }

    [Fact]
    public void A_value_with_its_own_release_fits_a_using()
    {
        var pool = ArrayPool<byte>.Create();
        byte[] rented;

        {
            // begin-snippet: resource-of
            using var buffer = Resource.Of(pool.Rent(4096), array => pool.Return(array));
            // end-snippet
            rented = buffer.Value;
        }

        Assert.Same(rented, pool.Rent(4096));
    }

    [Fact]
    public void Recipe_2_all_cleanups_run_and_then_the_handler_once()
    {
        List<string> log = [];
        var policy = OnError.Handle(e => log.Add($"handled {e.Message} and {e.GetSuppressed().Single().Message}"));
        void Upload() => throw new IOException("upload");
        void CloseSession() => throw new IOException("close");
        void DeleteTempFile() => log.Add("delete");
        void ReleaseLock() => log.Add("release");

        // begin-snippet: recipe-2
        bool succeeded = policy.Run(() => Resource.TryFinally(Upload, CloseSession, DeleteTempFile, ReleaseLock));
        // end-snippet

        Assert.False(succeeded);
        Assert.Equal(["delete", "release", "handled upload and close"], log);
    }

    [Theory]
    [InlineData("ann bob", 2)]
    [InlineData("ann bob ann", 0)]
    public async Task A_transaction_commits_on_success_and_rolls_back_on_failure(string input, long stored)
    {
        using var connection = new SqliteConnection("Data Source=:memory:");
        connection.Open();
        new SqliteCommand("CREATE TABLE users (name TEXT PRIMARY KEY)", connection).ExecuteNonQuery();
        var (names, cancellationToken) = (input.Split(' '), CancellationToken.None);

        var thrown = await Record.ExceptionAsync(async () =>
        {
            // begin-snippet: transaction
            await AsyncResourceScope.RunAsync(async (scope, ct) =>
            {
                var transaction = scope.Add(connection.BeginTransaction());
                scope.OnFailureAsync(() => transaction.RollbackAsync(CancellationToken.None));
                scope.OnSuccessAsync(() => transaction.CommitAsync(ct));   // if the commit fails, the rollback runs

                foreach (string name in names)
                {
                    var insert = scope.Add(new SqliteCommand("INSERT INTO users VALUES ($name)", connection, transaction));
                    insert.Parameters.AddWithValue("$name", name);
                    await insert.ExecuteNonQueryAsync(ct);
                }
            }, cancellationToken);
            // end-snippet
        });

        Assert.Equal(stored, new SqliteCommand("SELECT count(*) FROM users", connection).ExecuteScalar());
        Assert.Equal(stored == 0 ? typeof(SqliteException) : null, thrown?.GetType());
    }

    [Theory]
    [InlineData(false, "new")]
    [InlineData(true, "old")]
    public void Write_then_rename_leaves_one_whole_file_either_way(bool fails, string expected)
    {
        using var folder = new TempFolder();
        string path = folder.Write("data.txt", "old");
        void WriteReport(StreamWriter writer)
        {
            writer.Write("new");
            ObjectDisposedException.ThrowIf(fails, this);
        }

        var thrown = Record.Exception(() =>
        {
            // begin-snippet: write-then-rename
            ResourceScope.Run(scope =>
            {
                string temporary = path + ".tmp";
                scope.OnFailure(() => File.Delete(temporary));                       // last: if anything above or below failed
                scope.OnSuccess(() => File.Move(temporary, path, overwrite: true));  // second: only if the close succeeded
                WriteReport(scope.Add(File.CreateText(temporary)));                  // closed first
            });
            // end-snippet
        });

        Assert.Equal(fails, thrown is not null);
        Assert.Equal([path], Directory.GetFiles(folder.Path));
        Assert.Equal(expected, File.ReadAllText(path));
    }

    [Fact]
    public void A_factory_hands_over_what_it_opened_or_closes_it()
    {
        using var folder = new TempFolder();
        string path = folder.Write("a", "text");

        // begin-snippet: transfer
        static (FileStream[] Files, IDisposable Owner) OpenAll(params string[] paths) => ResourceScope.Get(scope =>
        {
            FileStream[] files = [.. paths.Select(path => scope.Add(File.OpenRead(path)))];   // if one fails, the others close
            return (files, scope.Transfer());
        });
        // end-snippet

        Assert.Throws<FileNotFoundException>(() => OpenAll(path, path + "missing"));
        File.Open(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None).Dispose();
        var (opened, owner) = OpenAll(path);
        Assert.True(opened[0].CanRead);
        owner.Dispose();
        Assert.False(opened[0].CanRead);
    }
}
