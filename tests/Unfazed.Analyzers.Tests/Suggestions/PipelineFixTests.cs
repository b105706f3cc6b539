using Unfazed.Analyzers.Usage;
using Unfazed.CodeFixes;
using static Unfazed.Analyzers.Tests.KeepGoingLoopTests;

namespace Unfazed.Analyzers.Tests;

public class PipelineFixTests
{
    private const string Loop =
        "foreach (var row in new[] { 1 }) { try { System.Console.Write(row); } catch (System.IO.IOException) { Log(); } }";

    [Theory]
    [InlineData("[|foreach|] (var row in rows) { try { Save(row); } catch (Exception e) { Log(row.Length, e); } }")]
    [InlineData("[|foreach|] (string row in rows.ToList()) try { Save(row); } catch { Log(row); }")]
    [InlineData("[|foreach|] (var row in rows) { try { if (row == \"1\") continue; Save(row); } catch { Log(row); continue; } }")]
    [InlineData("[|foreach|] (var row in rows) { try { foreach (char c in row) { if (c == '1') continue; break; } Save(row); }"
        + " catch { Log(); } }")]
    [InlineData("[|foreach|] (var row in rows) { try { try { Save(row); } catch { See(1); throw; } } catch { Log(row); } }")]
    [InlineData("int saved = 0; [|foreach|] (var row in rows) { try { Save(row); saved++; } catch { Log(--saved); } } See(saved);")]
    [InlineData("[|foreach|] (var row in rows) { try { throw new FileNotFoundException(\"\", row); }"
        + " catch (FileNotFoundException e) { Log(e.FileName); } }")]
    [InlineData("[|foreach|] (var row in rows) { try { Save(row); } catch (IOException e) when (e.Message == \"x\") { Log(e); } }")]
    [InlineData("[|foreach|] (var row in rows) { try { Save(row); } catch (FormatException e) { Log(e); } }")]
    [InlineData("[|foreach|] (var pair in rows.ToDictionary(r => r)) { try { Save(pair.Key); } catch { Log(pair.Value); } }")]
    [InlineData("[|foreach|] (var row in from r in rows select r) { try { Save(row); } catch { Log(row); } }")]
    [InlineData("[|foreach|] (var row in new string?[] { null }) { try { Save(row!.Trim()); } catch { Log(row is null); } }")]
    [InlineData("[|foreach|] (var _ in rows) { try { Fail(\"a\"); } catch { Log(); } }")]
    [InlineData("M(); void M() { [|foreach|] (var row in rows) { try { Task.FromResult(row); } catch { Log(); } } See(0); }")]
    [InlineData("[|foreach|] (int n in rows.Select(r => r == \"x\" ? Fail(r) : 1)) { try { See(n); } catch { Log(n); } }")]
    [InlineData("var list = rows.ToList(); [|foreach|] (var row in list) { try { See(row); list.Remove(row); } catch { Log(row); } }")]
    [InlineData("[|foreach|] (var row in rows) { try { Save(row); } catch { Log(row); Fail(\"logger\"); } }")]
    [InlineData("[|foreach|] (var row in rows) { try { await SaveAsync(row); } catch (Exception e) { Log(row, e); } }")]
    [InlineData("[|foreach|] (var row in await Task.FromResult(rows)) { try { Save(row); } catch { Log(row); } }")]
    [InlineData("await [|foreach|] (var row in ReadAsync()) { try { Save(row); } catch { Log(row); } }")]
    [InlineData("await [|foreach|] (var row in ReadAsync()) { try { await SaveAsync(row); } catch { Log(row); } }")]
    [InlineData("await M(); async Task M() { await [|foreach|] (var row in ReadAsync().ConfigureAwait(false))"
        + " { try { await SaveAsync(row).ConfigureAwait(false); } catch { Log(row); } } }")]
    [InlineData("await M(); async Task M() { [|foreach|] (var row in rows) { try {"
        + " await using var s = new MemoryStream().ConfigureAwait(false);"
        + " See(await ParseAsync(row).ConfigureAwait(false)); } catch { Log(row); } } }")]
    public Task The_pipeline_does_what_the_loop_did(string marked) => AssertSameAsync(
        $"try {{ {marked} }} catch (Exception escaped) {{ See(\"escaped \" + escaped.Message); }}");

    [Theory]
    [InlineData("catch (Exception e)")]
    [InlineData("catch (SystemException e)")]
    [InlineData("catch (IOException e)")]
    [InlineData("catch (OperationCanceledException e)")]
    [InlineData("catch (Exception e) when (e is not OperationCanceledException)")]
    [InlineData("catch (Exception e) when (e is not OperationCanceledException || !ct.IsCancellationRequested)")]
    [InlineData("catch (OperationCanceledException) { throw; } catch (Exception e)")]
    [InlineData("catch (TaskCanceledException) { throw; } catch (IOException) { throw; } catch (Exception e)")]
    [InlineData("catch (OperationCanceledException) when (ct.IsCancellationRequested) { throw; } catch (Exception e)")]
    public Task The_same_exceptions_end_the_run_whether_or_not_the_token_has_fired(string catches) => AssertSameAsync($$"""
        Func<Exception>[] faults =
        [
            () => new IOException(), () => new OperationCanceledException(), () => new TaskCanceledException(),
            () => new TaskCanceledException("", new TimeoutException()), () => new IOException("", new OperationCanceledException()),
            () => new AggregateException(new OperationCanceledException()), () => new OutOfMemoryException(),
            () => new ThreadInterruptedException(),
        ];
        foreach (var ct in new[] { CancellationToken.None, new CancellationToken(true) })
        {
            foreach (var fault in faults)
            {
                See("next");
                try { [|foreach|] (var row in rows) { try { throw fault(); } {{catches}} { Log(row, e); } } }
                catch (Exception escaped) { See(escaped.GetType()); }
                try { [|foreach|] (var row in rows) { try { await Task.Yield(); throw fault(); } {{catches}} { Log(row, e); } } }
                catch (Exception escaped) { See(escaped.GetType()); }
            }
        }
        """);

    [Fact]
    public Task A_sync_pipeline_reads_no_item_early_and_stays_on_its_thread_and_context() => AssertSameAsync("""
        var (thread, context, last) = (Thread.CurrentThread, new SynchronizationContext(), new AsyncLocal<string>());
        SynchronizationContext.SetSynchronizationContext(context);
        [|foreach|] (var row in Read())
        {
            try { See(Where()); last.Value = row; Save(row); } catch (IOException) { Log(Where()); last.Value = "failed"; }
        }

        See(Where());
        SynchronizationContext.SetSynchronizationContext(null);
        object Where() => (Thread.CurrentThread == thread, SynchronizationContext.Current == context, last.Value);
        IEnumerable<string> Read() { try { foreach (var each in rows) { See("read"); yield return each; } } finally { See("closed"); } }
        """);

    [Fact]
    public Task Nested_loops_are_fixed_together() => AssertSameAsync("""
        [|foreach|] (var outer in rows)
        {
            try
            {
                [|foreach|] (var inner in rows)
                {
                    try { Save(inner); } catch (IOException e) { Log(outer, inner, e); }
                }

                Save(outer);
            }
            catch (IOException e) { Log(outer, e); }
        }
        """);

    [Fact]
    public async Task Layout_comments_and_string_literals_are_kept()
    {
        var code = await UserCode.Of(
            """
            // Before.
            foreach (var row in rows)
            {
                // Above the try.
                try
                {
                    if (row == "1")
                    {
                        continue; // Skipped.
                    }

                    Save(row);
                }
                catch (IOException e)
                {
                    // In the catch.
                    Log(row, e.HResult != 0, @"a
             b");
                }
            }
            """ + Support,
            Analyzer).FixAsync(new PipelineFix());

        await code!.AssertIsAsync(
            """
            // Before.
            // Above the try.
            rows
                .AsFailable(
                    OnError.Continue.For<IOException>(),
                    onFailure: (row, error) =>
                    {
                        var e = (IOException)error;
                        // In the catch.
                        Log(row, e.HResult != 0, @"a
             b");
                    })
                .ForEach(row =>
                {
                    if (row == "1")
                    {
                        return; // Skipped.
                    }

                    Save(row);
                });
            """ + Support,
            "log x True a\n b; 3");
    }

    [Theory]
    [InlineData("", "using Unfazed;\n\n")]
    [InlineData("using System;\nusing System.IO; // Files.\n", "using System;\nusing System.IO; // Files.\nusing Unfazed;\n")]
    [InlineData("using static System.Math;\nusing Zoo;\n", "using static System.Math;\nusing Unfazed;\nusing Zoo;\n")]
    public async Task The_namespace_is_imported_in_order(string before, string after)
    {
        string text = await FixWithoutImportAsync($"{before}{Loop} void Log() {{ }} namespace Zoo {{ class Animal; }}");

        Assert.StartsWith(after + "new[] { 1 }\n    .AsFailable(", text);
    }

    [Theory]
    [InlineData("class Other { object M() => new Result(); } namespace Shop { class Result; }")]
    [InlineData("class Other { void M(System.Exception e) => e.GetSuppressed(); }"
        + " namespace Shop { static class Errors { public static void GetSuppressed(this object e) { } } }")]
    public async Task An_import_that_would_take_over_a_name_is_not_added(string rest)
    {
        string text = await FixWithoutImportAsync($"using Shop;\n{Loop} void Log() {{ }} {rest}");

        Assert.StartsWith("using Shop;\nUnfazed.Failable\n    .AsFailable(\n        new[] { 1 },\n        Unfazed.OnError.Continue", text);
    }

    [Fact]
    public async Task A_method_named_OnError_does_not_hide_the_policy() =>
        Assert.Contains("Unfazed.OnError.Continue", await FixWithoutImportAsync($"{Loop} void Log() => OnError(); void OnError() {{ }}"));

    private static async Task<string> FixWithoutImportAsync(string source)
    {
        const string Helpers = "public static class Helpers { public static readonly System.Collections.Generic.List<object?> Seen = []; }";
        var code = (await UserCode.Of(source.Replace("System.Console.Write", "Helpers.Seen.Add"), Analyzer)
            .WithGlobalUsings(Helpers)
            .FixAsync(new PipelineFix()))!;

        Assert.Equal("1", await code.RunAsync());
        return await code.TextAsync();
    }

    private static async Task AssertSameAsync(string marked)
    {
        await UserCode.AssertFiresAsync(marked + Support, Analyzer);
        var before = UserCode.Of(marked + Support, Analyzer);

        var after = await before.FixAllAsync(new PipelineFix());

        string seen = await before.RunAsync();
        Assert.NotEqual("", seen);
        Assert.Empty(await after.AnalyzeAsync());
        Assert.Equal(seen, await after.RunAsync());
        await UserCode.AssertQuietAsync(await after.TextAsync(), new DroppedOutcomeAnalyzer());
    }
}
