namespace Unfazed.Analyzers;

/// <summary>One member of a [ValueEquality] type.</summary>
/// <param name="Name">The name to print.</param>
/// <param name="Access">The expression that reads it, with <c>{0}</c> for the instance.</param>
/// <param name="Type">Its type, with nullable annotations.</param>
/// <param name="Comparison">How it is compared.</param>
/// <param name="Rule">The content rule, for the comparisons that have one.</param>
/// <param name="CanRecurse">Whether comparing it can lead back to the type.</param>
/// <param name="IsCompared">False where a base type's hand-written Equals answers for it.</param>
/// <param name="Text">How it is printed.</param>
/// <param name="MayMutate">Whether reading it runs a struct's getter that is not readonly.</param>
/// <param name="Capture">The property that exposes a primary constructor's parameter, which only its own instance can read.</param>
internal sealed record ValueMemberModel(
    string Name,
    string Access,
    string Type,
    MemberComparison Comparison,
    RuleModel? Rule,
    bool CanRecurse,
    bool IsCompared,
    MemberText Text,
    bool MayMutate,
    string? Capture);

/// <summary>An expression that builds the content rule for a type.</summary>
internal sealed record RuleModel(string Type, string Expression);

internal enum MemberComparison
{
    /// <summary>By <c>==</c>.</summary>
    Operator,

    /// <summary>By the default equality comparer.</summary>
    Default,

    /// <summary>An array or list of primitives: by spans, and by its rule for the hash and text.</summary>
    Span,

    /// <summary>By its rule.</summary>
    Rule,

    /// <summary>By a rule found at run time: the type is a type parameter, or another generator has yet to declare it.</summary>
    Inferred,
}

internal enum MemberText
{
    Shown,
    Redacted,

    /// <summary>A base record prints it.</summary>
    Inherited,
}
