using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Unfazed.Analyzers.Usage;

/// <summary>The most that a policy does about a failure that it matches.</summary>
internal enum PolicyEffect
{
    Ignores,
    Reports,
    Throws,
}

/// <summary>What the source code shows of a policy.</summary>
/// <param name="Named">The types that For has named.</param>
/// <param name="HasGaps">Whether a predicate, an Except or an Else may let pass what <paramref name="Named"/> would match.</param>
internal sealed record KnownPolicy(PolicyEffect Effect, IReadOnlyList<ITypeSymbol> Named, bool HasGaps)
{
    // Bounds the search where policies are defined in terms of each other.
    private const int MaxElseDepth = 4;

    public bool MatchesEverything => !HasGaps && (Named.Count == 0 || Named.Any(type => type.BaseType is { BaseType: null }));

    /// <summary>Null if the policy comes from a parameter, a method or anywhere else that cannot be followed.</summary>
    public static KnownPolicy? Of(IOperation? policy) => Of(policy, depth: 0);

    public bool Matches(ITypeSymbol failure) =>
        MatchesEverything || (!HasGaps && failure.SelfAndBases().Any(type => Named.Any(type.Is)));

    private static KnownPolicy? Of(IOperation? policy, int depth) => depth > MaxElseDepth
        ? null
        : policy.Chain().TakeWhile(link => link.Type.IsPolicy()).Reverse()
            .Aggregate(default(KnownPolicy), (known, link) => Extend(known, link, depth));

    private static KnownPolicy? Extend(KnownPolicy? known, IOperation link, int depth) => link switch
    {
        _ when link.Type.IsOurs("ThrowingPolicy") => new(PolicyEffect.Throws, [], HasGaps: true),
        IPropertyReferenceOperation start when start.Property.IsOurs("Continue") => new(PolicyEffect.Ignores, [], HasGaps: false),
        IInvocationOperation start when start.TargetMethod.ContainingType.IsOurs("OnError") =>
            new(start.Descendants().Any(Throws) ? PolicyEffect.Throws : PolicyEffect.Reports, [], HasGaps: false),
        IInvocationOperation call when call.TargetMethod.IsOurs() => known?.After(call, depth),
        _ => null,
    };

    private static bool Throws(IOperation part) =>
        part is IThrowOperation or IInvocationOperation { TargetMethod.Name: "Rethrow" or "Throw" };

    private KnownPolicy? After(IInvocationOperation call, int depth) => call.TargetMethod.Name switch
    {
        "For" => new(
            Effect,
            [.. Named, call.TargetMethod.TypeArguments[0]],
            HasGaps || call.Arguments.Any(argument => argument.ArgumentKind == ArgumentKind.Explicit)),
        "Except" => this with { HasGaps = true },
        "Else" when Of(call.Argument(0), depth + 1) is { } other =>
            new(other.Effect > Effect ? other.Effect : Effect, [], HasGaps: !MatchesEverything && !other.MatchesEverything),
        _ => null,
    };
}
