using Xunit.Sdk;
using Xunit.v3;

[assembly: TestCollectionOrderer(typeof(SlowTestsLast))]

namespace Unfazed.Tests;

/// <summary>A mutant's run stops at its first failure, which a quick test will mostly find.</summary>
internal sealed class SlowTestsLast : ITestCollectionOrderer
{
    private static readonly string[] Slow = ["ModelTests", "FaultInjectionTests", nameof(Alone), "EqualityAgreementTests"];

    public IReadOnlyCollection<T> OrderTestCollections<T>(IReadOnlyCollection<T> testCollections)
        where T : ITestCollection =>
            [.. testCollections.OrderBy(tests => Array.FindIndex(Slow, tests.TestCollectionDisplayName.Contains))];
}
