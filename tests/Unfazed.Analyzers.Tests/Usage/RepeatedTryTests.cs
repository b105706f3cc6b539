using Unfazed.Analyzers.Usage;
using Unfazed.CodeFixes;

namespace Unfazed.Analyzers.Tests;

public class RepeatedTryTests
{
    private const string Log = "catch (IOException e) { See(e.Message); }";
    private const string Two = $"\ntry {{ See(1); }} {Log}\ntry {{ See(2); }} {Log}\n";

    private static readonly RepeatedTryAnalyzer Analyzer = new();
    private static readonly RunAllFix Fix = new();

    [Theory]
    [InlineData("@ { See(0); }", "$")]
    [InlineData("@ { See(0); }", "void M() { $ }")]
    [InlineData("@ { See(0); }", "switch (rows.Length) { case 1: $ break; }")]
    [InlineData("@ { See(0); }", "try { } catch { } $")]
    [InlineData("@ { See(0); }", "void M() { $ try { return; } " + Log + " }")]
    [InlineData("@ { n++; }", "int n = 0; $")]
    [InlineData("@ { int n; n = 1; See(n); }", "$")]
    [InlineData("@ { foreach (var row in rows) { if (row == null) break; } }", "$")]
    [InlineData("@ { _ = Task.Run(async () => { await FailAsync(); return 1; }); }", "$")]
    [InlineData("@ { Span<int> span = stackalloc int[1]; See(span[0]); }", "$")]
    [InlineData("@ { See(new Retry { MaxAttempts = 2 }); }", "$")]
    [InlineData("@ { _n++; }", "class C { int _n; void M() { $ } }")]
    [InlineData("@ { See(0); }", "struct S { void M() { $ } }")]
    [InlineData("@ { See(0); }", "class C { C() { $ } }")]
    [InlineData("@ { See(n); }", "void M(int n) { $ }")]
    [InlineData("@ { See(0); }", "$ try { } catch (IOException other) { See(other.Message); }")]
    [InlineData("@ { See(0); }", "Action act = () => { $ };")]
    public Task Three_alike_get_a_suggestion(string first, string around) =>
        UserCode.AssertFiresAsync(around.Replace("$", $"{first.Replace("@", "[|try|]")} {Log} {Two}"), Analyzer);

    [Theory]
    [InlineData("return;", "void M() { $ }")]
    [InlineData("break;", "while (true) { $ }")]
    [InlineData("continue;", "while (true) { $ }")]
    [InlineData("goto end;", "$ end: See(3);")]
    [InlineData("yield break;", "IEnumerable<int> M() { $ }")]
    [InlineData("await FailAsync();", "$")]
    [InlineData("await using var stream = new MemoryStream();", "$")]
    [InlineData("SaveAsync();", "void M() { $ }")]
    [InlineData("n++;", "void M(ref int n) { $ }")]
    [InlineData("See(n);", "ref int n = ref (new int[1])[0]; $")]
    [InlineData("See(span.Length);", "Span<int> span = [1]; $")]
    [InlineData("n = 1;", "int n; $")]
    [InlineData("See(_n);", "struct S { int _n; void M() { $ } }")]
    [InlineData("See(n);", "struct S(int n) { void M() { $ } }")]
    [InlineData("_n = 1;", "class C { readonly int _n; C() { $ } }")]
    [InlineData("N = 1;", "class C { int N { get; } C() { $ } }")]
    [InlineData("\n#if DEBUG\nSee(0);\n#endif\n", "$")]
    public Task A_body_that_cannot_be_a_lambda_is_left_alone(string body, string around) =>
        UserCode.AssertQuietAsync(around.Replace("$", $"try {{ {body} }} {Log} {Two}"), Analyzer);

    [Theory]
    [InlineData("catch (IOException) { See(0); throw; }")]
    [InlineData("catch (IOException) { return; }")]
    [InlineData("catch (IOException) { } finally { See(0); }")]
    [InlineData("catch (Exception e) when (e.HResult == 1) { }")]
    [InlineData("catch (IOException e) when (e.InnerException is { } inner) { See(inner); }")]
    [InlineData("catch (IOException e) when (e.HResult == 1) { } catch (FormatException) { }")]
    [InlineData("catch (FileNotFoundException e) { See(e.FileName); }")]
    [InlineData("catch (IOException e) { See(Result.Success(e)); }")]
    public Task A_catch_that_no_policy_equals_is_left_alone(string clause) =>
        UserCode.AssertQuietAsync(Thrice("See(1);", clause), Analyzer);

    [Theory]
    [InlineData(Two)]
    [InlineData(Two + " See(0); " + Two)]
    [InlineData(Two + " try { } catch (IOException e) { See(e); }")]
    [InlineData(Two + " try { } catch (FormatException e) { See(e.Message); }")]
    public Task Fewer_than_three_alike_are_left_alone(string code) => UserCode.AssertQuietAsync(code, Analyzer);

    [Theory]
    [InlineData("catch (IOException e) { See(e.Message); }", "OnError.Handle(e => See(e.Message)).For<IOException>()")]
    [InlineData("catch (IOException) { }", "_ = OnError.Continue.For<IOException>()")]
    [InlineData("catch (OperationCanceledException) { See(0); }", "OnError.Handle(_ => See(0)).For<OperationCanceledException>()")]
    [InlineData(
        "catch (IOException e) when (e.InnerException is null) { See(0); }",
        "OnError.Handle(e => See(0)).For<IOException>(e => e.InnerException is null)")]
    [InlineData(
        "catch (IOException) { See(1); } catch (FormatException) { See(2); }",
        "OnError.Handle(_ => See(1)).For<IOException>().Else(OnError.Handle(_ => See(2)).For<FormatException>())")]
    public async Task The_fix_treats_every_exception_as_the_catch_did(string clause, string policy)
    {
        var before = Faults(clause);

        var after = await before.FixAllAsync(Fix);

        Assert.Contains($"\n{policy}.RunAll(", await after.TextAsync());
        Assert.Equal(await before.RunAsync(), await after.RunAsync());
    }

    [Theory]
    [InlineData("catch { See(0); }", "OnError.Handle(_ => See(0))", "cancellation", 3)]
    [InlineData("catch (Exception) { }", "_ = OnError.Continue", "cancellation", 3)]
    [InlineData(
        "catch (Exception e) when (e is not OperationCanceledException) { See(0); }",
        "OnError.Handle(e => See(0)).Except<OperationCanceledException>()",
        "OutOfMemoryException",
        4)]
    public async Task A_fix_that_lets_more_pass_says_so_and_is_made_only_on_request(
        string clause, string policy, string passing, int escaping)
    {
        var before = Faults(clause);

        var after = await before.FixEachAsync(Fix);

        await before.AssertOnlyOnRequestAsync(Fix, $"Use RunAll, and let {passing} pass");
        Assert.Contains($"\n{policy}.RunAll(", await after.TextAsync());
        Assert.Equal(escaping, (await after.RunAsync()).Split("; ").Count(seen => seen == "True"));
    }

    [Theory]
    [InlineData("try { } finally {", "}")]
    [InlineData("See(0); class C : IDisposable { void IDisposable.Dispose() {", "} }")]
    [InlineData("See(0); class C { ~C() {", "} }")]
    public Task Cancellation_is_not_let_out_of_a_cleanup(string before, string after) =>
        UserCode.AssertQuietAsync($"{before}\n{Thrice("See(1);", "catch { }")} {after}", Analyzer);

    [Theory]
    [InlineData("\n", "_ = OnError.Continue.For<IOException>().RunAll(Step, Step, Step);")]
    [InlineData("\n\n", "_ = OnError.Continue.For<IOException>().RunAll(\n    Step,\n    Step,\n    Step);")]
    public async Task The_result_takes_no_more_lines_than_the_statements(string gap, string expected)
    {
        const string Step = "\nvoid Step() => See(1);";
        var code = UserCode.Of(string.Join(gap, Enumerable.Repeat("try { Step(); } catch (IOException) { }", 3)) + Step, Analyzer);

        await (await code.FixEachAsync(Fix)).AssertIsAsync(expected + Step, "1; 1; 1");
    }

    [Fact]
    public Task Statements_that_RunAll_would_lengthen_are_left_alone() =>
        UserCode.AssertQuietAsync(Thrice($"See(\"{new string('a', 60)}\");", Log), Analyzer);

    [Fact]
    public async Task The_fix_keeps_comments_layout_and_literals()
    {
        var code = UserCode.Of(
            """
            {
                // First.
                try { Fail("a"); } catch (IOException e) { See(e.Message); } // Often fails.

                // Second.
                try
                {
                    // Two lines.
                    See(@"b
            c".Length);

                    See("d");
                }
                catch (IOException e)
                {
                    // Rare.
                    See(e.Message);
                }

                try { _ = Task.FromResult(1); } catch (IOException other) { See(other.Message); } // Last.
            }
            """,
            Analyzer);

        await (await code.FixAsync(Fix))!.AssertIsAsync(
            """
            {
                // First.
                OnError.Handle(e => See(e.Message)).For<IOException>().RunAll(
                    // Often fails.
                    () => Fail("a"),
                    // Second.
                    // Rare.
                    () =>
                    {
                        // Two lines.
                        See(@"b
            c".Length);

                        See("d");
                    },
                    () => { _ = Task.FromResult(1); }); // Last.
            }
            """,
            "a; 3; d");
    }

    [Fact]
    public async Task Fix_all_handles_runs_inside_runs()
    {
        string inner = $"\n{Thrice("""Fail("a");""", Log)}\nint.Parse(\"x\");\n";
        var before = UserCode.Of(Thrice(inner, "\n\ncatch (FormatException) { See(0); }"), Analyzer);

        var after = await before.FixAllAsync(Fix);

        Assert.DoesNotContain("try", await after.TextAsync());
        Assert.Equal("a; a; a; 0; a; a; a; 0; a; a; a; 0", await after.RunAsync());
    }

    [Fact]
    public async Task No_fix_is_offered_that_would_add_a_nullable_warning()
    {
        string steps = Thrice("""name = "a";""", """catch (IOException) { name = "b"; }""");
        var code = UserCode.Of($"string? name = null; {steps} See(name.Length);", Analyzer);

        Assert.Null(await code.FixAsync(Fix));
    }

    private static UserCode Faults(string clause) => UserCode.Of(
        $$"""
        Exception[] all =
        [
            new IOException("io"), new IOException("io", new IOException()), new FormatException(), new TaskCanceledException(),
            new OperationCanceledException("", new TimeoutException()), new OutOfMemoryException(), new ThreadInterruptedException(),
        ];
        foreach (var thrown in all)
        {
            try { Steps(() => { See("step"); throw thrown; }); } catch (Exception passed) { See(passed == thrown); }
        }

        void Steps(Action step) {
        {{Thrice("step();", clause)}}
        }
        """,
        Analyzer);

    private static string Thrice(string body, string clause) => string.Join("\n", Enumerable.Repeat($"try {{ {body} }} {clause}", 3));
}
