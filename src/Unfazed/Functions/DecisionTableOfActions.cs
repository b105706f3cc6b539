namespace Unfazed;

/// <summary>A <see cref="DecisionTable{T, TResult}"/> whose outcomes are actions. Immutable and thread-safe.</summary>
public sealed class DecisionTable<T>
{
    private readonly DecisionTable<T, bool> _rules;

    /// <summary>A table with no rules.</summary>
    public DecisionTable() => _rules = new();

    private DecisionTable(DecisionTable<T, bool> rules) => _rules = rules;

    /// <inheritdoc cref="DecisionTable{T, TResult}.When"/>
    public DecisionTable<T> When(Func<T, bool> condition, Action<T> outcome)
    {
        ArgumentNullException.ThrowIfNull(outcome);
        return new(_rules.When(condition, input =>
        {
            outcome(input);
            return true;
        }));
    }

    /// <summary>Runs the outcome of the first rule that matches. Later rules do not run, and nothing is caught.</summary>
    /// <returns>Whether a rule matched.</returns>
    public bool Decide(T input) => _rules.Decide(input).IsSome;
}
