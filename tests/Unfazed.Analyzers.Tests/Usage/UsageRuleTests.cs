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

    [Fact]
    public void The_manual_lists_each_rule_with_its_severity_and_fix()
    {
        string page = File.ReadAllText(Path.Combine(Repository.Root, "docs/analyzers.md"));
        var fixable = Exported<CheckedFix, ExportCodeFixProviderAttribute>().SelectMany(fix => fix.FixableDiagnosticIds).ToList();

        Assert.Equal(6, Analyzers.Length);
        Assert.All(Analyzers.Select(analyzer => analyzer.SupportedDiagnostics.Single()), rule =>
        {
            string severity = rule.DefaultSeverity == DiagnosticSeverity.Info ? "Suggestion" : rule.DefaultSeverity.ToString();
            string row = Assert.Single(page.Split('\n'), line => line.StartsWith($"| [{rule.Id}]", StringComparison.Ordinal));
            Assert.Contains($"| {severity} |", row);
            Assert.Equal(fixable.Contains(rule.Id), !row.EndsWith("| None |", StringComparison.Ordinal));
            Assert.Contains($"\n## {rule.Id}\n", page);
        });
    }

    [Fact]
    public async Task Half_typed_code_crashes_no_analyzer()
    {
        const string Code = """
            record R(List<int> Items) { async Task M(ErrorPolicy policy, string[] rows) {
                policy.RunAll(async () => await Task.Yield(), () => rows.AsFailable(OnError.Continue).Take(1).ToBatch());
                using var scope = new ResourceScope();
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

    private static T[] Exported<T, TAttribute>()
        where TAttribute : Attribute =>
    [
        .. typeof(T).Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(T)) && type.GetCustomAttribute<TAttribute>() is not null)
            .Select(type => (T)Activator.CreateInstance(type)!),
    ];
}
