using Unfazed.Analyzers.Suggestions;
using Unfazed.CodeFixes;

namespace Unfazed.Analyzers.Tests;

public class SwallowedCancellationTests
{
    // Runs the method with a cancelled token, then with a live one under which the work times out.
    private const string Driver = """
        foreach (bool cancel in new[] { true, false })
        {
            using var source = new CancellationTokenSource();
            if (cancel) source.Cancel();
            try { await RunAsync(source.Token); See("returned"); } catch (OperationCanceledException) { See("cancelled"); }
        }

        #pragma warning disable CS8321
        static void Log(object? what) { }
        static void Work(CancellationToken token) => throw new OperationCanceledException(token);
        static async Task<int> WorkAsync(CancellationToken token) { await Task.Yield(); throw new TaskCanceledException(); }
        static async IAsyncEnumerable<int> ReadAsync(
            [System.Runtime.CompilerServices.EnumeratorCancellation] CancellationToken token = default)
        {
            yield return await WorkAsync(token);
        }

        static async Task RunAsync(CancellationToken ct)
        {
            await Task.Yield();

        """;

    private static readonly SwallowedCancellationAnalyzer Analyzer = new();

    [Theory]
    [InlineData("try { await WorkAsync(ct); } [|catch|] (Exception e) { Log(e); }")]
    [InlineData("try { await WorkAsync(ct).ConfigureAwait(false); } [|catch|] (Exception) { }")]
    [InlineData("try { Work(ct); } [|catch|] { }")]
    [InlineData("try { Work(token: ct); } [|catch|] (SystemException e) { Log(e.Message); }")]
    [InlineData("try { ct.ThrowIfCancellationRequested(); Fail(\"a\"); } [|catch|] (Exception e) { Log($\"{e}\"); }")]
    [InlineData("try { WorkAsync(ct).GetAwaiter().GetResult(); } [|catch|] { }")]
    [InlineData("try { await Task.WhenAll(WorkAsync(ct), Task.CompletedTask); } [|catch|] { }")]
    [InlineData("foreach (var e in rows) { try { await WorkAsync(ct); } [|catch|] { Log(e); return; } See(e); }")]
    [InlineData("try { await WorkAsync(ct); } [|catch|] { } finally { Seen.TrimExcess(); }")]
    [InlineData("try { await WorkAsync(ct); } [|catch|] { } Log(string.Join(\",\", rows.Where(row => row.Length > 1)));")]
    [InlineData("try { await foreach (int n in ReadAsync(ct)) See(n); } [|catch|] { }")]
    [InlineData("try { await foreach (int n in ReadAsync().WithCancellation(ct)) See(n); } [|catch|] { }")]
    [InlineData("try { await WorkAsync(ct); } catch (IOException) { throw; } [|catch|] (Exception e) { Log(e); }")]
    [InlineData("try { await WorkAsync(ct); } [|catch|] { return; } ct.ThrowIfCancellationRequested();")]
    [InlineData("int n; try { n = await WorkAsync(ct); } [|catch|] { n = 0; } Log(n);")]
    [InlineData("try { try { Work(ct); } catch (Exception e) { Log(e); throw; } } [|catch|] { }")]
    [InlineData("try { try { Work(ct); } [|catch|] { } } catch { }")]
    [InlineData("void Finalize(CancellationToken token) { try { Work(token); } [|catch|] { } } Finalize(ct);")]
    [InlineData("try { try { Work(ct); } [|catch|] { return; } } catch (OperationCanceledException) { throw; } catch { See(1); }")]
    public async Task The_fix_lets_cancellation_out_and_still_catches_an_inner_timeout(string marked)
    {
        await UserCode.AssertFiresAsync(Method(marked), Analyzer);
        var code = UserCode.Of(Method(marked), Analyzer);

        Assert.Equal("returned; returned", await code.RunAsync());

        // Cancellation that passes an inner catch reaches the outer one.
        Assert.Equal("cancelled; returned", await (await code.FixEachAsync(new CancellationFilterFix())).RunAsync());
    }

    [Theory]
    [InlineData("catch (Exception ex)", "catch (Exception ex) when (ex is not OperationCanceledException || !ct.IsCancellationRequested)")]
    [InlineData("catch (Exception)", "catch (Exception e) when (e is not OperationCanceledException || !ct.IsCancellationRequested)")]
    [InlineData("catch", "catch (Exception e) when (e is not OperationCanceledException || !ct.IsCancellationRequested)")]
    public async Task The_fix_adds_only_the_filter(string before, string after)
    {
        var code = await UserCode.Of(Method($"try {{ Work(ct); }} {before} {{ }}"), Analyzer).FixAsync(new CancellationFilterFix());

        await code!.AssertIsAsync(Method($"try {{ Work(ct); }} {after} {{ }}"), "cancelled; returned");
    }

    // A caller may have work of its own to finish after the call.
    [Fact]
    public Task The_filter_is_added_only_on_request() => UserCode.Of(Method("try { Work(ct); } catch { }"), Analyzer)
        .AssertOnlyOnRequestAsync(new CancellationFilterFix(), "Let cancellation pass");

    [Theory]
    [InlineData("try { await WorkAsync(ct); } [|catch|] (Exception e) { Log(e); File.Delete(\"half-written\"); }")]
    [InlineData("try { await WorkAsync(ct); } [|catch|] { rows[0] = \"failed\"; }")]
    [InlineData("var gate = new SemaphoreSlim(0); try { await WorkAsync(ct); } [|catch|] { } gate.Release();")]
    [InlineData("var gate = new SemaphoreSlim(0); try { await WorkAsync(ct); } [|catch|] { } Log(gate.Release());")]
    [InlineData("int M(SemaphoreSlim gate, CancellationToken t) { try { Work(t); return 0; } [|catch|] { return gate.Release(); } }")]
    [InlineData("var done = new TaskCompletionSource(); if (rows.Length > 0) { try { Work(ct); } [|catch|] { } } done.SetResult();")]
    [InlineData("try { await WorkAsync(ct); } [|catch|] { } rows[0] = \"done\";")]
    [InlineData("var other = SaveAsync(); try { await WorkAsync(ct); } [|catch|] { } await other;")]
    [InlineData("var reader = Open(); try { await WorkAsync(ct); } [|catch|] { } using (reader) { }")]
    [InlineData("foreach (var e in rows) { try { await WorkAsync(ct); } [|catch|] { Log(e); continue; } See(e); }")]
    [InlineData("foreach (var e in rows) { try { See(e); await WorkAsync(ct); } [|catch|] { } }")]
    [InlineData("try { try { Work(ct); } [|catch|] { return; } } catch { File.Delete(\"upload\"); }")]
    [InlineData("try { try { Work(ct); } [|catch|] { return; } } catch { } File.Delete(\"original\");")]
    [InlineData("again: See(1); try { Work(ct); } [|catch|] { goto again; }")]
    [InlineData("bool failed = false; try { Work(ct); } [|catch|] { failed = true; } finally { See(failed); }")]
    [InlineData("bool busy = true; void M(CancellationToken t) { try { Work(t); } [|catch|] { } busy = false; } See(busy);")]
    [InlineData("IEnumerable<int> M(CancellationToken t) { try { Work(t); } [|catch|] { } yield return 1; }")]
    public async Task No_filter_is_offered_that_would_skip_an_effect(string marked)
    {
        await UserCode.AssertFiresAsync(Method(marked), Analyzer);

        Assert.Null(await UserCode.Of(Method(marked), Analyzer).FixAsync(new CancellationFilterFix()));
    }

    [Theory]
    [InlineData("try { await WorkAsync(ct); } catch (Exception e) { Log(e); throw; }")]
    [InlineData("try { await WorkAsync(ct); } catch (Exception e) { throw new IOException(e.Message); }")]
    [InlineData("try { await WorkAsync(ct); } catch { ct.ThrowIfCancellationRequested(); }")]
    [InlineData("try { await WorkAsync(ct); } catch (Exception e) { if (e is not OperationCanceledException) Log(e); }")]
    [InlineData("try { await WorkAsync(ct); } catch (Exception e) when (e is not OperationCanceledException) { }")]
    [InlineData("try { await WorkAsync(ct); } catch (OperationCanceledException) { throw; } catch { }")]
    [InlineData("try { await WorkAsync(ct); } catch (TaskCanceledException) when (ct.IsCancellationRequested) { } catch { }")]
    [InlineData("try { await WorkAsync(ct); } catch (Exception) when (ct.IsCancellationRequested) { } catch (Exception) { }")]
    [InlineData("try { await WorkAsync(ct); } catch (OperationCanceledException) { }")]
    [InlineData("try { await WorkAsync(ct); } catch (IOException) { }")]
    [InlineData("try { await WorkAsync(ct); } catch (Exception e) { new TaskCompletionSource().SetException(e); }")]
    [InlineData("try { await WorkAsync(ct); } catch { } ct.ThrowIfCancellationRequested();")]
    [InlineData("try { await WorkAsync(ct); } catch { } await Task.Delay(1, ct);")]
    [InlineData("try { await WorkAsync(ct); } catch { return; } finally { Log(ct.IsCancellationRequested); }")]
    [InlineData("while (!ct.IsCancellationRequested) { try { await WorkAsync(ct); } catch { } }")]
    [InlineData("foreach (var row in rows) { ct.ThrowIfCancellationRequested(); try { await WorkAsync(ct); } catch { } }")]
    [InlineData("try { await WorkAsync(CancellationToken.None); } catch { }")]
    [InlineData("try { _ = WorkAsync(ct); } catch { }")]
    [InlineData("try { WorkAsync(ct).Wait(); } catch { }")]
    [InlineData("try { await Task.WhenAny(WorkAsync(ct), Task.CompletedTask); } catch { }")]
    [InlineData("try { await Task.Delay(1, ct).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing); } catch { }")]
    [InlineData("try { Action later = () => Work(ct); } catch { }")]
    [InlineData("try { CancellationTokenSource.CreateLinkedTokenSource(ct).Dispose(); new List<CancellationToken>().Add(ct); } catch { }")]
    [InlineData("try { try { Work(ct); } catch (OperationCanceledException) { } } catch { }")]
    [InlineData("try { Fail(\"a\"); } catch (IOException) { try { Work(ct); } catch { } throw; }")]
    [InlineData("try { Fail(\"a\"); } finally { try { Work(ct); } catch { } }")]
    [InlineData("try { await WorkAsync(ct); } catch (Exception e) { Log(e); } throw new IOException();")]
    [InlineData("bool ok = true; try { await WorkAsync(ct); } catch { ok = false; } if (!ok) throw new IOException();")]
    [InlineData("try { Work(ct); } catch { } System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(new IOException());")]
    [InlineData("Task M(Exception cause, CancellationToken t) { try { Work(t); } catch { } return Task.FromException(cause); }")]
    [InlineData("async void Start(CancellationToken token) { try { await WorkAsync(token); } catch { } }")]
    [InlineData("_ = Task.Run(async () => { try { await WorkAsync(ct); } catch { } });")]
    public Task Code_that_hides_no_cancellation_is_left_alone(string body) => UserCode.AssertQuietAsync(Method(body), Analyzer);

    private static string Method(string body) => Driver + body + "\n}";
}
