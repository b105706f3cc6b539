namespace Unfazed;

/// <summary>Which exceptions a policy matches: a filter over one reaction, or over alternatives of which the first match decides.</summary>
internal sealed record Rule(Reaction? Reaction)
{
    private Rule[] Alternatives { get; init; } = [];

    private Clause[] Included { get; init; } = [];

    private Predicate<Exception>[] Excluded { get; init; } = [];

    /// <summary>That of the first alternative which logs.</summary>
    public FailureLogger? Logger => Reaction?.Logger ?? Alternatives.Select(rule => rule.Logger).OfType<FailureLogger>().FirstOrDefault();

    public Rule For<TException>(Func<TException, bool>? when)
        where TException : Exception
    {
        var clause = new Clause(e => e is TException, when is null ? null : e => when((TException)e), Interruption.IsNamedBy<TException>());
        return this with { Included = [.. Included, clause] };
    }

    public Rule Except<TException>() => this with { Excluded = [.. Excluded, e => e is TException] };

    public Rule Else(Rule other) => new(Reaction: null) { Alternatives = [this, other] };

    public Rule ThenThrow() => this with
    {
        Reaction = Reaction is null ? null : Reaction with { Throws = true },
        Alternatives = Array.ConvertAll(Alternatives, rule => rule.ThenThrow()),
    };

    public Reaction? Match(Exception exception, CancellationToken token)
    {
        Decide(exception, Interruption.Is(exception, token), out var reaction);
        return reaction;
    }

    /// <inheritdoc cref="Reaction.Flush"/>
    public void Flush(bool isAsked = false)
    {
        Reaction?.Flush?.Invoke(isAsked);
        foreach (var alternative in Alternatives)
        {
            alternative.Flush(isAsked);
        }
    }

    // True ends the search. It comes with no reaction when a predicate threw, so that the failure goes on unhandled.
    private bool Decide(Exception exception, bool needsOptIn, out Reaction? reaction)
    {
        reaction = null;
        foreach (var isExcluded in Excluded)
        {
            if (isExcluded(exception))
            {
                return false;
            }
        }

        bool included = Included.Length == 0;
        foreach (var clause in Included)
        {
            // An alternative may still opt in where this clause does not.
            bool canHelp = needsOptIn ? clause.OptsIn || (!included && Reaction is null) : !included;
            if (canHelp && clause.HasType(exception))
            {
                if ((clause.When is null ? true : ExceptionFilter.Ask(clause.When, exception)) is not { } accepted)
                {
                    return true;
                }

                included |= accepted;
                needsOptIn &= !(accepted && clause.OptsIn);
            }
        }

        if (!included)
        {
            return false;
        }

        foreach (var alternative in Alternatives)
        {
            if (alternative.Decide(exception, needsOptIn, out reaction))
            {
                return true;
            }
        }

        reaction = needsOptIn ? null : Reaction;
        return reaction is not null;
    }

    private sealed record Clause(Predicate<Exception> HasType, Func<Exception, bool>? When, bool OptsIn);
}
