namespace Unfazed;

/// <summary>Every value and every handled failure of a run, both in source order. Immutable.</summary>
public sealed partial class Batch<T>
{
    internal Batch(List<T> values, Report report)
    {
        Values = values.AsReadOnly();
        Report = report;
    }

    /// <summary>The values that met no failure.</summary>
    public IReadOnlyList<T> Values { get; }

    /// <summary>The failures that the policy handled.</summary>
    public IReadOnlyList<Failure> Failures => Report.Failures;

    /// <summary>The totals and the failures.</summary>
    public Report Report { get; }

    /// <summary>The values if nothing failed; otherwise throws the first failure, with the others suppressed.</summary>
    public IReadOnlyList<T> ValuesOrThrow()
    {
        Report.ThrowIfFailed();
        return Values;
    }

    /// <summary>For <c>var (values, failures) = batch;</c>.</summary>
    public void Deconstruct(out IReadOnlyList<T> values, out IReadOnlyList<Failure> failures) => (values, failures) = (Values, Failures);

    /// <inheritdoc cref="Report.ToString"/>
    public override string ToString() => Report.ToString();
}
