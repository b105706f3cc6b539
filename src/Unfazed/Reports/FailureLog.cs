namespace Unfazed;

/// <summary>The failures of a run of steps so far. It allocates nothing until the first.</summary>
internal struct FailureLog
{
    private List<Failure>? _failures;

    public void Add(Failure failure) => (_failures ??= []).Add(failure);

    public readonly Report ToReport(long stepsRun) =>
        _failures is null ? new(stepsRun, null) : new(stepsRun - _failures.Count, new FailureList(_failures, _failures.Count));

    /// <summary>
    /// Attaches the failures to the exception that cuts the run short. Always false, so that a filter can do it in passing.
    /// </summary>
    public readonly bool AttachTo(Exception ending) => _failures is not null && ToReport(_failures.Count).AttachTo(ending);
}
