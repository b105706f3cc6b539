using Microsoft.CodeAnalysis.Diagnostics;
using Unfazed.Analyzers.Usage;

namespace Unfazed.Analyzers.Tests;

public class ReleaseTrackingTests
{
    // A released rule that vanishes or grows stricter would change what users' builds do.
    [Fact]
    public void The_release_files_list_each_rule_once_with_its_severity()
    {
        var rules = typeof(UsageAnalyzer).Assembly.GetTypes()
            .Where(type => type.IsDefined(typeof(DiagnosticAnalyzerAttribute), inherit: false))
            .SelectMany(type => ((DiagnosticAnalyzer)Activator.CreateInstance(type)!).SupportedDiagnostics)
            .Select(rule => $"{rule.Id} {rule.Category} {(rule.IsEnabledByDefault ? rule.DefaultSeverity : "Disabled")}")
            .Distinct();

        Assert.Equal(rules.Order(), Listed("Shipped").Concat(Listed("Unshipped")).Order());
    }

    private static IEnumerable<string> Listed(string state) =>
        File.ReadLines(Path.Combine(Repository.Root, "src", "Unfazed.Analyzers", $"AnalyzerReleases.{state}.md"))
            .Where(line => line.StartsWith("UF", StringComparison.Ordinal))
            .Select(line => string.Join(" ", line.Split('|', StringSplitOptions.TrimEntries).Take(3)));
}
