using Unfazed.Analyzers.Suggestions;

namespace Unfazed.Analyzers.Tests;

/// <summary>The loops that get no suggestion. <see cref="PipelineFixTests"/> has those that do.</summary>
public class KeepGoingLoopTests
{
    /// <summary>Declarations that end each program.</summary>
    internal const string Support = """

        #pragma warning disable CS8321
        static void Log(params object?[] parts) =>
            See("log " + string.Join(" ", parts.Select(part => (part as Exception)?.Message ?? part)));
        static void Save(string row) => See(row == "x" ? Fail(row) : row);
        static async Task SaveAsync(string row) { await Task.Yield(); Save(row); }
        static async IAsyncEnumerable<string> ReadAsync()
        {
            foreach (var row in rows) { await Task.Yield(); See("read"); yield return row; }
        }
        """;

    internal static readonly KeepGoingLoopAnalyzer Analyzer = new();

    [Theory]
    [InlineData("foreach (var row in rows) { try { Save(row); } catch (IOException) { } }")]
    [InlineData("foreach (var row in rows) { try { Save(row); } catch (IOException) { LogIn(); } } void LogIn() { }")]
    [InlineData("foreach (var row in rows) { try { Save(row); } catch (IOException e) { Log(e); throw; } }")]
    [InlineData("foreach (var row in rows) { try { Save(row); } catch (IOException e) { Log(e); Environment.Exit(1); } }")]
    [InlineData("foreach (var row in rows) { try { Save(row); } catch (IOException e) { Log(e); break; } }")]
    [InlineData("foreach (var row in rows) { try { Save(row); return; } catch (IOException e) { Log(e); } }")]
    [InlineData("foreach (var row in rows) { try { Save(row); } catch (IOException e) { Log(e); } See(row); }")]
    [InlineData("foreach (var row in rows) { try { Save(row); } catch (IOException e) { Log(e); } finally { See(row); } }")]
    [InlineData("foreach (var row in rows) { try { Save(row); } catch (IOException) { See(row); } catch (Exception e) { Log(e); } }")]
    [InlineData("foreach (var row in rows) { try { Save(row); } catch (IOException e) when (row != \"\") { Log(e); } }")]
    [InlineData("foreach (var row in rows) { try { Save(row); } catch (Exception e) when (e.Message != \"\") { Log(e); } }")]
    [InlineData("foreach (var row in rows) { try { Save(row); } catch (IOException e) { Log(e); await Task.Yield(); } }")]
    [InlineData("foreach (var row in rows) { try {\n#if DEBUG\nSave(row);\n#endif\n} catch (IOException e) { Log(e); } }")]
    [InlineData("foreach (string row in (object[])rows) { try { Save(row); } catch (IOException e) { Log(e); } }")]
    [InlineData("foreach (var row in rows.AsSpan()) { try { Save(row); } catch (IOException e) { Log(e); } }")]
    [InlineData("foreach (var row in new System.Collections.ArrayList()) { try { See(row); } catch (IOException e) { Log(e); } }")]
    [InlineData("foreach (var row in new string[1, 1]) { try { Save(row); } catch (IOException e) { Log(e); } }")]
    [InlineData("foreach (var row in (dynamic)rows) { try { Save(row); } catch (IOException e) { Log(e); } }")]
    [InlineData("void M(ref int n) { foreach (var row in rows) { try { n++; } catch (IOException e) { Log(e); } } }")]
    [InlineData("void M(Span<int> n) { foreach (var row in rows) { try { n[0]++; } catch (IOException e) { Log(e); } } }")]
    [InlineData("async Task M() { foreach (var row in rows) { try { await SaveAsync(row); } catch (IOException e) { Log(e); } } }")]
    [InlineData("async Task M() { await foreach (var row in ReadAsync()) { try { Save(row); } catch (IOException e) { Log(e); } } }")]
    [InlineData("async Task M() { foreach (var row in rows) { try { await SaveAsync(row).ConfigureAwait(false); await SaveAsync(row); }"
        + " catch (IOException e) { Log(e); } } }")]
    [InlineData("async Task M() { foreach (var row in rows) { try { await SaveAsync(row).ConfigureAwait(true); }"
        + " catch (IOException e) { Log(e); } } }")]
    [InlineData("await foreach (var row in ReadAsync().WithCancellation(default))"
        + " { try { Save(row); } catch (IOException e) { Log(e); } }")]
    [InlineData("var last = new AsyncLocal<string>();"
        + " foreach (var row in rows) { try { last.Value = row; await SaveAsync(row); } catch (IOException e) { Log(e); } }")]
    public Task A_loop_that_a_pipeline_would_change_is_left_alone(string loop) => UserCode.AssertQuietAsync(loop + Support, Analyzer);

    [Fact]
    public Task A_struct_that_the_work_can_change_is_left_alone() => UserCode.AssertQuietAsync(
        "foreach (var tally in new Tally[1]) { try { tally.Add(); } catch (IOException e) { Log(e, tally); } }"
            + Support + "struct Tally { int n; public int Add() => n++; }",
        Analyzer);

    [Theory]
    [InlineData("logger.LogError(e, \"Failed\");")]
    [InlineData("Console.Error.WriteLine(e);")]
    [InlineData("Console.WriteLine(e);")]
    [InlineData("System.Diagnostics.Trace.TraceError(e.Message);")]
    [InlineData("new Logger().Warn(e);")]
    [InlineData("logger?.SaveFailed(e);")]
    public Task Logging_is_recognized_in_any_library(string call) => UserCode.AssertFiresAsync(
        $$"""
        using Microsoft.Extensions.Logging;
        ILogger logger = null!;
        [|foreach|] (var row in rows) { try { See(row); } catch (Exception e) { {{call}} } }
        class Logger { public void Warn(Exception e) { } }
        static class Messages { public static void SaveFailed(this ILogger logger, Exception e) { } }
        """,
        Analyzer);

    [Theory]
    [InlineData("Microsoft.AspNetCore.Mvc", "ControllerBase")]
    [InlineData("Microsoft.Extensions.Hosting", "BackgroundService")]
    public Task Plain_awaits_are_fine_in_a_class_that_has_no_context(string space, string type) => UserCode.AssertFiresAsync(
        $$"""
        return;
        class C : {{space}}.{{type}}
        {
            async Task M() { [|foreach|] (var row in rows) { try { await ParseAsync(row); } catch (Exception e) { Console.Write(e); } } }
        }
        namespace {{space}} { class {{type}}; }
        """,
        Analyzer);
}
