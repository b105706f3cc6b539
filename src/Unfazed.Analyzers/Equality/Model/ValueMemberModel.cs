namespace Unfazed.Analyzers;

/// <summary>One member of a [ValueEquality] type.</summary>
/// <param name="Name">The name to print.</param>
/// <param name="Access">How it is read.</param>
/// <param name="Type">Its type, with nullable annotations.</param>
/// <param name="Comparison">How it is compared.</param>
/// <param name="Rule">The content rule, for the comparisons that have one.</param>
/// <param name="CanRecurse">Whether comparing it can lead back to the type.</param>
/// <param name="IsCompared">False where a base type's hand-written Equals answers for it.</param>
internal sealed record ValueMemberModel(
    string Name, AccessModel Access, string Type, MemberComparison Comparison, RuleModel? Rule, bool CanRecurse, bool IsCompared)
{
    public MemberText Text { get; init; }

    /// <summary>Whether a difference must not show what is stored, since the text does not.</summary>
    public bool HidesValues { get; init; }

    /// <summary>Whether reading it runs a struct's getter that is not readonly.</summary>
    public bool MayMutate { get; init; }

    /// <summary>The name of its backing field, if its getter may give something else.</summary>
    public string? FieldBehindGetter { get; init; }
}

/// <summary>The expressions that read a member, with <c>{0}</c> for the instance.</summary>
/// <param name="Stored">Reads the value to compare.</param>
/// <param name="Shown">Reads the value to print.</param>
/// <param name="Helper">The declaration of a private member that they call.</param>
internal sealed record AccessModel(string Stored, string Shown, string? Helper);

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

    /// <summary>A base type prints it.</summary>
    Inherited,

    /// <summary>The record would not print it without the attribute.</summary>
    Omitted,
}
