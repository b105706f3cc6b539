using Unfazed.Analyzers.Usage;
using Unfazed.CodeFixes;
using static Unfazed.Analyzers.Tests.KeepGoingLoopTests;

namespace Unfazed.Analyzers.Tests;

public class PipelineFixTests
{
    private const string Loop =
        "foreach (var row in new[] { 1 })\n{\n    try { System.Console.Write(row); }\n    catch (System.IO.IOException) { Log(); }\n}";

    private static readonly PipelineFix Fix = new();

    [Theory]
    [InlineData("[|foreach|] (var row in rows) { try { Save(row); } catch (Exception e) { Log(row.Length, e); } }")]
    [InlineData("[|foreach|] (string row in rows.ToList()) try {\nSave(row); } catch { Log(row); }")]
    [InlineData("[|foreach|] (var row in rows) { try { if (row == \"1\") continue; Save(row); } catch { Log(row); continue; } }")]
    [InlineData("[|foreach|] (var row in rows) { try { foreach (char c in row) { if (c == '1') continue; break; } Save(row); }"
        + " catch { Log(); } }")]
    [InlineData("[|foreach|] (var row in rows)\n{ try { try { Save(row); } catch { See(1); throw; } } catch { Log(row); } }")]
    [InlineData("int saved = 0; [|foreach|] (var row in rows) { try { Save(row); saved++; } catch { Log(--saved); } } See(saved);")]
    [InlineData("[|foreach|] (var row in rows) { try { throw new FileNotFoundException(row); }"
        + " catch (FileNotFoundException e) { Log(e.Message, e.GetType()); } }")]
    [InlineData("[|foreach|] (var row in rows) { try { Save(row); } catch (IOException e) when (e.Message == \"x\") { Log(e); } }")]
    [InlineData("[|foreach|] (var row in rows) { try { Save(row); } catch (FormatException e) { Log(e); } }")]
    [InlineData("[|foreach|] (var pair in rows.ToDictionary(r => r)) { try { Save(pair.Key); } catch { Log(pair.Value); } }")]
    [InlineData("[|foreach|] (var row in from r in rows select r) { try { Save(row); } catch { Log(row); } }")]
    [InlineData("[|foreach|] (var row in new string?[] { null }) { try { Save(row!.Trim()); } catch { Log(row is null); } }")]
    [InlineData("[|foreach|] (var _ in rows) { try { Fail(\"a\"); } catch { Log(); } }")]
    [InlineData("M(); void M() { [|foreach|] (var row in rows) { try { _ = Task.FromResult(row); } catch { Log(); } } See(0); }")]
    [InlineData("[|foreach|] (int n in rows.Select(r => r == \"x\" ? Fail(r) : 1)) { try { See(n); } catch { Log(n); } }")]
    [InlineData("var list = rows.ToList(); [|foreach|] (var row in list) { try { See(row); list.Remove(row); } catch { Log(row); } }")]
    [InlineData("[|foreach|] (var row in rows) { try { Save(row); } catch { Log(row); Fail(\"logger\"); } }")]
    [InlineData("[|foreach|] (var row in rows) { try { await SaveAsync(row); } catch (Exception e) { Log(row, e); } }")]
    [InlineData("[|foreach|] (var row in await Task.FromResult(rows)) { try { Save(row); } catch { Log(row); } }")]
    [InlineData("await [|foreach|] (var row in ReadAsync()) { try { int.Parse(row); } catch { Log(row); } }")]
    [InlineData("await [|foreach|] (var row in ReadAsync()) { try { await SaveAsync(row); } catch { Log(row); } }")]
    [InlineData("await [|foreach|] (var row in ReadAsync().ConfigureAwait(false))\n"
        + "{ try { await SaveAsync(row).ConfigureAwait(false); } catch { Log(row); } }")]
    [InlineData("[|foreach|] (var row in rows)\n{ try { await using var s = new MemoryStream().ConfigureAwait(false);\n"
        + "Log(await ParseAsync(row).ConfigureAwait(false)); }\n\ncatch { Log(row); } }")]
    public Task The_pipeline_does_what_the_loop_did(string marked) => AssertSameAsync(
        $"try\n{{\n{Spread(marked)}\n}}\ncatch (Exception escaped) {{ See(\"escaped \" + escaped.Message); }}");

    [Theory]
    [InlineData("catch (IOException e)")]
    [InlineData("catch (OperationCanceledException e)")]
    [InlineData("catch (IOException e) when (e.InnerException is null)")]
    [InlineData("catch (OperationCanceledException) { throw; } catch (IOException e)")]
    [InlineData("catch (OperationCanceledException) when (ct.IsCancellationRequested) { throw; } catch (IOException e)")]
    public async Task Fix_all_keeps_which_exceptions_end_the_run(string catches)
    {
        var before = UserCode.Of(Faults(catches), Analyzer);

        var after = await before.FixAllAsync(Fix);

        Assert.Equal(2, (await before.AnalyzeAsync()).Length);
        Assert.Empty(await after.AnalyzeAsync());
        Assert.Equal(await before.RunAsync(), await after.RunAsync());
    }

    // For each of the faults in turn, under a live token and then a cancelled one: h if it is handled, and - if it ends the loop.
    [Theory]
    [InlineData("catch (Exception e)", "cancellation", "h--hhh-- h--hhh--")]
    [InlineData("catch (SystemException e)", "cancellation", "h--hh--- h--hh---")]
    [InlineData("catch (IOException) { throw; } catch (Exception e)", "cancellation", "---h-h-- ---h-h--")]
    [InlineData("catch (Exception e) when (e is not OperationCanceledException)", "OutOfMemoryException", "h---hh-- h---hh--")]
    [InlineData("catch (OperationCanceledException) { throw; } catch (Exception e)", "OutOfMemoryException", "h---hh-- h---hh--")]
    [InlineData(
        "catch (Exception e) when (e is not OperationCanceledException || !ct.IsCancellationRequested)",
        "cancellation",
        "hhhhhh-- --------")]
    [InlineData(
        "catch (OperationCanceledException) when (ct.IsCancellationRequested) { throw; } catch (Exception e)",
        "cancellation",
        "hhhhhh-- --------")]
    public async Task A_fix_that_lets_more_pass_says_so_and_is_made_only_on_request(string catches, string passing, string outcomes)
    {
        var before = UserCode.Of(Faults(catches), Analyzer);

        await before.AssertOnlyOnRequestAsync(Fix, $"Use a pipeline, and let {passing} pass");

        var bothLoops = outcomes.Where(outcome => outcome != ' ').SelectMany(outcome => new[] { outcome, outcome });
        Assert.Equal(string.Join("; ", bothLoops), await (await before.FixEachAsync(Fix)).RunAsync());
    }

    [Theory]
    [InlineData("Save(row);", "rows\n    $\n    .ForEach(Save);")]
    [InlineData("See(row);", "rows\n    $\n    .ForEach(row => See(row));")]
    [InlineData("Console.Out.Write(row);", "rows\n    $\n    .ForEach(row => Console.Out.Write(row));")]
    [InlineData("await SaveAsync(row);", "await rows\n    $\n    .ForEachAsync(SaveAsync);")]
    [InlineData("await Task.Delay(1, ct);", "await rows\n    $\n    .ForEachAsync(async row => await Task.Delay(1, ct), ct);")]
    [InlineData("gate.Wait(ct);", "rows\n    $\n    .WithCancellation(ct)\n    .ForEach(row => gate.Wait(ct));")]
    [InlineData("See(Task.Delay(1, ct));", "rows\n    $\n    .ForEach(row => See(Task.Delay(1, ct)));")]
    public async Task The_fix_writes_what_the_guide_shows(string work, string pipeline)
    {
        const string Start = "var (ct, gate) = (CancellationToken.None, new SemaphoreSlim(9));\n";
        string loop = $"foreach (var row in rows)\n{{\n    try {{ {work} }}\n    catch (Exception e) {{ Log(row, e); continue; }}\n}}";

        var code = await UserCode.Of(Start + loop + Support, Analyzer).FixAsync(Fix);

        string expected = pipeline.Replace("$", ".AsFailable(OnError.Continue, onFailure: (row, e) => Log(row, e))");
        Assert.Equal(Start + expected + Support, await code!.TextAsync());
    }

    [Theory]
    [InlineData("LogError", "logger, operation: \"Save\"", "Error")]
    [InlineData("LogWarning", "logger, LogLevel.Warning, operation: \"Save\"", "Warning")]
    public async Task A_plain_log_call_can_give_way_to_a_label(string method, string arguments, string level)
    {
        var code = UserCode.Of(Logging($"logger.{method}(e, \"Cannot save {{Size}}\", row.Length);"), Analyzer);

        var offered = await code.OffersAsync(Fix);

        Assert.Equal(["Use a pipeline", "Use a pipeline, and log OnError.Log's message instead"], offered.Select(action => action.Title));
        Assert.Equal($"{level}: Cannot save 1", await (await code.FixAllAsync(Fix)).RunAsync());
        var labelled = await code.ApplyAsync(offered[1]);
        Assert.Contains($"(OnError.Log({arguments}).For<IOException>(),", await labelled.TextAsync());
        Assert.Equal($"{level}: Save failed for 1 at index 0.", await labelled.RunAsync());
    }

    [Theory]
    [InlineData("logger.LogError(e, \"{Row} {Size}\", row, row.Length);")]
    [InlineData("logger.LogError(e, \"{Count}\", rows.Length);")]
    [InlineData("logger.LogError(e, $\"{row} {{Size}}\", row.Length);")]
    [InlineData("logger.LogError(\"{Row} {Error}\", row, e.Message);")]
    [InlineData("logger.LogError(e.InnerException, \"{Row}\", row);")]
    [InlineData("logger?.LogError(e, \"{Row}\", row);")]
    public async Task A_log_call_that_says_more_or_less_than_the_policy_is_kept(string call) =>
        Assert.Equal("Use a pipeline", Assert.Single(await UserCode.Of(Logging(call), Analyzer).OffersAsync(Fix)).Title);

    [Fact]
    public Task A_sync_pipeline_reads_no_item_early_and_stays_on_its_thread_and_context() => AssertSameAsync("""
        var (thread, context, last) = (Thread.CurrentThread, new SynchronizationContext(), new AsyncLocal<string>());
        SynchronizationContext.SetSynchronizationContext(context);
        [|foreach|] (var row in Read())
        {
            try { See(Where()); last.Value = row; Save(row); }
            catch (IOException) { Log(Where()); last.Value = "failed"; }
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
                    try { Save(inner); }
                    catch (IOException e) { Log(outer, inner, e); }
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
            Analyzer).FixAsync(Fix);

        await code!.AssertIsAsync(
            """
            // Before.
            // Above the try.
            rows
                .AsFailable(OnError.Continue.For<IOException>(), onFailure: (row, e) =>
                {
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

        Assert.StartsWith("using Shop;\nUnfazed.Failable\n    .AsFailable(new[] { 1 }, Unfazed.OnError.Continue", text);
    }

    [Fact]
    public async Task A_method_named_OnError_does_not_hide_the_policy() =>
        Assert.Contains("Unfazed.OnError.Continue", await FixWithoutImportAsync($"{Loop} void Log() => OnError(); void OnError() {{ }}"));

    private static string Faults(string catches) => $$"""
        Func<Exception>[] faults =
        [
            () => new IOException(), () => new OperationCanceledException(), () => new TaskCanceledException(),
            () => new TaskCanceledException("", new TimeoutException()), () => new IOException("", new OperationCanceledException()),
            () => new AggregateException(new OperationCanceledException()), () => new OutOfMemoryException(),
            () => new ThreadInterruptedException(),
        ];
        foreach (var ct in new[] { new CancellationTokenSource().Token, new CancellationToken(true) })
        {
            foreach (var fault in faults)
            {
                try
                {
                    foreach (var row in rows.Take(1))
                    {
                        try { Raise(fault); }
                        {{catches}}
                        { LogHandled(e); }
                    }
                }
                catch { See('-'); }

                try
                {
                    foreach (var row in rows.Take(1))
                    {
                        try { await RaiseAsync(fault); }
                        {{catches}}
                        { LogHandled(e); }
                    }
                }
                catch { See('-'); }
            }
        }

        static void LogHandled(Exception e) => See('h');
        static void Raise(Func<Exception> fault) => throw fault();
        static async Task RaiseAsync(Func<Exception> fault) { await Task.Yield(); throw fault(); }
        """;

    private static string Logging(string call) => $$"""
        using Microsoft.Extensions.Logging;
        ILogger logger = new Lines();
        foreach (var row in rows.Skip(1).Take(1))
        {
            try { Save(row); }
            catch (IOException e) { {{call}} }
        }
        {{Support}}
        class Lines : ILogger
        {
            public IDisposable? BeginScope<T>(T state) where T : notnull => null;
            public bool IsEnabled(LogLevel level) => true;
            public void Log<T>(LogLevel level, EventId id, T state, Exception? e, Func<T, Exception?, string> format) =>
                See($"{level}: {format(state, e)}");
        }
        """;

    private static async Task<string> FixWithoutImportAsync(string source)
    {
        const string Helpers = "public static class Helpers { public static readonly System.Collections.Generic.List<object?> Seen = []; }";
        var code = (await UserCode.Of(source.Replace("System.Console.Write", "Helpers.Seen.Add"), Analyzer)
            .WithGlobalUsings(Helpers)
            .FixAsync(Fix))!;

        Assert.Equal("1", await code.RunAsync());
        return await code.TextAsync();
    }

    private static async Task AssertSameAsync(string marked)
    {
        await UserCode.AssertFiresAsync(marked + Support, Analyzer);
        var before = UserCode.Of(marked + Support, Analyzer);

        var after = await before.FixEachAsync(Fix);

        string seen = await before.RunAsync();
        Assert.NotEqual("", seen);
        Assert.Empty(await after.AnalyzeAsync());
        Assert.Equal(seen, await after.RunAsync());
        await UserCode.AssertQuietAsync(await after.TextAsync(), new DroppedOutcomeAnalyzer());
    }
}
