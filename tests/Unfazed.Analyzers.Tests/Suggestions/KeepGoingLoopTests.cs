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

    /// <summary>Gives each try and catch a line, since no pipeline is as short as a loop on one line.</summary>
    internal static string Spread(string code) => code
        .Replace("{ try {", "{\n    try {")
        .Replace(") try {", ")\n    try {")
        .Replace("} catch", "}\n    catch")
        .Replace("; } }", "; }\n}");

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
    [InlineData("foreach (var row in rows) { try { Save(row); } catch (FileNotFoundException e) { Log(e.FileName); } }")]
    [InlineData("foreach (var row in rows) { try { Save(row); } catch (IOException) { throw; } catch (FormatException) { throw; }"
        + " catch (Exception e) { Log(e); } }")]
    [InlineData("try { See(0); } finally { foreach (var row in rows) { try { Save(row); } catch (Exception e) { Log(e); } } }")]
    [InlineData("async void M() { foreach (var row in rows) { try { Save(row); } catch (Exception e) { Log(e); } } }")]
    [InlineData("void Dispose(bool disposing) { foreach (var row in rows) { try { Save(row); } catch (Exception e) { Log(e); } } }")]
    public Task A_loop_that_a_pipeline_would_change_is_left_alone(string loop) => AssertQuietAsync(loop);

    [Theory]
    [InlineData("void M() { foreach (var row in rows) { try { Helpers.SaveAsync(); } catch (IOException e) { Log(e); } } }")]
    [InlineData("void M() { foreach (var row in rows) { try { Save(row); } catch (IOException e) { Log(e); Helpers.SaveAsync(); } } }")]
    [InlineData("foreach (int n in rows.Select(int.Parse)) { try { See(n); } catch (Exception e) { Log(e); } }")]
    public Task A_loop_whose_pipeline_would_get_a_warning_is_left_alone(string loop) => AssertQuietAsync(loop);

    [Theory]
    [InlineData("class Rows : List<string> { public new IEnumerator<string> GetEnumerator() => null!; }")]
    [InlineData("class Rows : List<string>, IEnumerable<string> { IEnumerator<string> IEnumerable<string>.GetEnumerator() => null!; }")]
    [InlineData("interface Rows : IEnumerable<string> { new IEnumerator<string> GetEnumerator(); }")]
    public Task A_type_that_enumerates_in_two_ways_is_left_alone(string type) => AssertQuietAsync(
        "foreach (var row in (Rows)new object()) { try { Save(row); } catch (IOException e) { Log(e); } }", type);

    [Theory]
    [InlineData("class Rows : List<string>;")]
    [InlineData("interface Rows : IReadOnlyList<string>;")]
    [InlineData("abstract class Rows : IEnumerable<string> { public abstract IEnumerator<string> GetEnumerator();"
        + " System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator() => GetEnumerator(); }")]
    public Task A_type_that_enumerates_in_one_way_is_reported(string type) => UserCode.AssertFiresAsync(
        Spread("[|foreach|] (var row in (Rows)new object()) { try { Save(row); } catch (IOException e) { Log(e); } }") + Support + type,
        Analyzer);

    [Theory]
    [InlineData("SynchronizationContext.SetSynchronizationContext(new()); $")]
    [InlineData("async Task M() { $ }")]
    public Task ConfigureAwait_does_not_show_that_a_loop_has_no_context(string around) => AssertQuietAsync(around.Replace(
        "$", "foreach (var row in rows) { try { await SaveAsync(row).ConfigureAwait(false); } catch (IOException e) { Log(e); } }"));

    [Theory]
    [InlineData("Tenant.Switch(row);", "")]
    [InlineData("Tenant.Name = row;", "")]
    [InlineData("_ = new Tenant(row);", "")]
    [InlineData("await Tenant.SwitchAsync(row);", "")]
    [InlineData("new Action<string>(Tenant.Switch)(row);", "")]
    [InlineData("new System.Diagnostics.Activity(row).Start();", "")]
    [InlineData("System.Globalization.CultureInfo.CurrentCulture = new(row);", "")]
    [InlineData("", "Tenant.Switch(row);")]
    public Task A_loop_that_awaits_and_may_set_ambient_state_is_left_alone(string work, string handling) => AssertQuietAsync(
        $"foreach (var row in rows) {{ try {{ {work} await SaveAsync(row); }} catch (IOException e) {{ Log(e); {handling} }} }}",
        """
        class Tenant
        {
            static readonly AsyncLocal<string> Current = new();
            public Tenant(string name) => Switch(name);
            public static string Name { set => Switch(value); }
            public static void Switch(string name) => Current.Value = name;
            public static Task SwitchAsync(string name) { Switch(name); return Task.CompletedTask; }
        }
        """);

    [Theory]
    [InlineData("foreach (var row in rows) { try { Save(row); } catch { Log(row); } }")]
    [InlineData("foreach (var row in rows)\n    try { Save(row); } catch { Log(row); }")]
    [InlineData("foreach (var row in rows)\n    try { Save(row); }\n    catch { Log(row); }")]
    public Task A_loop_that_is_shorter_than_its_pipeline_is_left_alone(string loop) => UserCode.AssertQuietAsync(loop + Support, Analyzer);

    [Theory]
    [InlineData(8, 3, true)]
    [InlineData(9, 1, false)]
    [InlineData(1, 4, false)]
    public async Task Only_short_blocks_become_lambdas(int work, int handling, bool isReported)
    {
        string loop = $"foreach (var row in rows)\n{{\ntry\n{Block("Save(row);", work)}\ncatch\n{Block("Log(row);", handling)}\n}}";

        Assert.Equal(isReported, !(await UserCode.Of(loop + Support, Analyzer).AnalyzeAsync()).IsEmpty);

        static string Block(string statement, int count) => string.Join("\n", ["{", .. Enumerable.Repeat(statement, count), "}"]);
    }

    [Fact]
    public Task A_struct_that_the_work_can_change_is_left_alone() => AssertQuietAsync(
        "foreach (var tally in new Tally[1]) { try { tally.Add(); } catch (IOException e) { Log(e, tally); } }",
        "struct Tally { int n; public int Add() => n++; }");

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
        [|foreach|] (var row in rows)
        {
            try { See(row); }
            catch (Exception e) { {{call}} }
        }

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
            async Task M()
            {
                [|foreach|] (var row in rows)
                {
                    try { await ParseAsync(row); }
                    catch (Exception e) { Console.Write(e); }
                }
            }
        }
        namespace {{space}} { class {{type}}; }
        """,
        Analyzer);

    private static Task AssertQuietAsync(string loop, string types = "") =>
        UserCode.AssertQuietAsync(Spread(loop) + Support + types, Analyzer);
}
