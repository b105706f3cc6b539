namespace Unfazed;

/// <summary>Rules that are tried in order, of which the first match wins. Immutable and thread-safe.</summary>
public sealed class DecisionTable<T, TResult>
{
    private readonly (Func<T, bool> Condition, Func<T, TResult> Outcome)[] _rules;

    /// <summary>A table with no rules.</summary>
    public DecisionTable() => _rules = [];

    private DecisionTable((Func<T, bool>, Func<T, TResult>)[] rules) => _rules = rules;

    /// <summary>A new table with one more rule at the end.</summary>
    public DecisionTable<T, TResult> When(Func<T, bool> condition, Func<T, TResult> outcome)
    {
        ArgumentNullException.ThrowIfNull(condition);
        ArgumentNullException.ThrowIfNull(outcome);
        return new([.. _rules, (condition, outcome)]);
    }

    /// <summary>The outcome of the first rule that matches, or None. Later rules do not run, and nothing is caught.</summary>
    public Option<TResult> Decide(T input)
    {
        foreach (var (condition, outcome) in _rules)
        {
            if (condition(input))
            {
                return Option.Some(outcome(input));
            }
        }

        return default;
    }
}
