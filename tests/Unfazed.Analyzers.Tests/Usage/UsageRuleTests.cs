using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.Diagnostics;
using Unfazed.Analyzers.Usage;
using Unfazed.CodeFixes;

namespace Unfazed.Analyzers.Tests;

public class UsageRuleTests
{
    private static readonly DiagnosticAnalyzer[] Analyzers = Exported<UsageAnalyzer, DiagnosticAnalyzerAttribute>();
    private static readonly DiagnosticDescriptor[] Rules = [.. Analyzers.SelectMany(analyzer => analyzer.SupportedDiagnostics)];

    [Fact]
    public void Each_rule_has_a_section_on_the_page_that_it_links_to() =>
        Assert.All(Rules, rule => Assert.Contains($"\n## {rule.Id}\n", Read(PageOf(rule))));

    [Fact]
    public void The_table_lists_each_rule_of_its_page_with_its_severity_and_fix()
    {
        const string Page = "docs/analyzers.md";
        var fixable = Exported<CheckedFix, ExportCodeFixProviderAttribute>().SelectMany(fix => fix.FixableDiagnosticIds).ToList();
        var rules = Rules.Where(rule => PageOf(rule) == Page).OrderBy(rule => rule.Id).Select(rule => (
            Link: $"[{rule.Id}](#{rule.Id.ToLowerInvariant()})",
            Severity: rule.DefaultSeverity == DiagnosticSeverity.Info ? "Suggestion" : rule.DefaultSeverity.ToString(),
            HasFix: fixable.Contains(rule.Id)));

        var rows = Read(Page).Split('\n')
            .Where(line => line.StartsWith("| [UF", StringComparison.Ordinal))
            .Select(line => line.Split('|', StringSplitOptions.TrimEntries))
            .Select(cells => (Link: cells[1], Severity: cells[2], HasFix: cells[4] != "None"))
            .ToList();

        Assert.NotEmpty(rows);
        Assert.Equal(rules, rows);
    }

    [Fact]
    public async Task Each_example_of_the_page_is_reported_on_the_lines_that_it_marks()
    {
        const string Names = """
            static class Names
            {
                public static void Flush() { }
                public static void Close() { }
                public static void Purge() { }
                public static void Log(Exception e) { }
                public static void Commit() { }
                public static int Save(string row) => 0;
                public static Task<Result<int>[]> SendBulkAsync(IReadOnlyList<string> chunk, CancellationToken token) => null!;
                public static int Download() => 0;
                public static ValueTask<int> LoadAsync(CancellationToken token) => default;
            }
            """;
        var examples = Read("docs/analyzers.md").Split("\n## ").Where(section => section.StartsWith("UF", StringComparison.Ordinal));

        Assert.NotEmpty(examples);
        foreach (string section in examples)
        {
            string id = section[.."UF0000".Length];
            string example = section.Split("```")[1]["text".Length..];
            var marked = example.Split('\n').Index().Where(line => line.Item.Contains($"// {id}")).Select(line => (id, line.Index));
            var code = UserCode.Of($"using static Names; See(0);{example}{Names}", (UsageAnalyzer)Analyzers.Single(Reports(id)));

            Assert.NotEmpty(marked);
            Assert.Equal(marked, (await code.AnalyzeAsync()).Select(found => (id, found.Location.GetLineSpan().StartLinePosition.Line)));
        }

        static Func<DiagnosticAnalyzer, bool> Reports(string id) => analyzer => analyzer.SupportedDiagnostics[0].Id == id;
    }

    [Fact]
    public async Task Half_typed_code_crashes_no_analyzer()
    {
        const string Code = """
            record R(List<int> Items) { static ErrorPolicy Quiet { get; } = OnError.Continue;
            async Task M(ErrorPolicy policy, string[] rows) {
                policy.RunAll(async () => await Task.Yield(), () => rows.AsFailable(OnError.Continue).Take(1).ToBatch());
                using var scope = new ResourceScope(); scope.OnSuccess(() => { Task.Delay(1); });
                var quiet = Quiet.For<IOException>().Else(Quiet); quiet.Except<IOException>();
                var r = (await quiet.TryAsync(M)).Map(n => n);
                await policy.TryAsync(async () => Task.FromResult(Task.Delay(1))); new Retry { When = e => e is R }.Run(() => Quiet.Run(M));
                rows?.Select(row => int.Parse(row)).AsFailable(quiet).Select(n => rows.Select(int.Parse)).ToList(); r.Map(n => n);
                ResourceScope.Get(s => { var a = s.Add(new MemoryStream()); return (new StreamReader(a), a); }); Resource.Defer(M);
                var all = Resource.Use(scope, s => { var lazy = rows.Select(int.Parse); return lazy; });
                try { } catch (IOException e) when (e is not null) { } try { } catch (IOException e) when (e is not null) { }
                try { rows = null; } catch (IOException e) when (e is not null) { }
            } }
            """;
        var damaged = Enumerable.Range(0, Code.Length / 9)
            .Select(i => $"namespace N{i};" + Code.Remove(i * 9, 5));

        var found = await TestCompilation.Of([.. damaged]).WithAnalyzers([.. Analyzers]).GetAnalyzerDiagnosticsAsync();

        Assert.NotEmpty(found);
        Assert.All(found, diagnostic => Assert.StartsWith("UF", diagnostic.Id));
    }

    private static string PageOf(DiagnosticDescriptor rule) => "docs/" + Path.GetFileName(rule.HelpLinkUri.Split('#')[0]);

    private static string Read(string page) => File.ReadAllText(Path.Combine(Repository.Root, page));

    private static T[] Exported<T, TAttribute>()
        where TAttribute : Attribute =>
    [
        .. typeof(T).Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(T)) && type.GetCustomAttribute<TAttribute>() is not null)
            .Select(type => (T)Activator.CreateInstance(type)!),
    ];
}
