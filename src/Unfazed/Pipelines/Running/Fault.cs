namespace Unfazed;

/// <summary>A failure on its way to the end of the pipeline, where the policy reacts to it once and in source order.</summary>
internal sealed class Fault(Failure failure, Reaction? reaction)
{
    public Failure Failure => failure;

    /// <summary>Null if the policy does not handle it.</summary>
    public Reaction? Reaction => reaction;

    public bool EndsRun => reaction is null || reaction.Throws;

    /// <summary>False for a failure of the source or of a collector.</summary>
    public bool BelongsToItem { get; init; }

    /// <summary>The work stopped because the caller or the run asked it to.</summary>
    public bool WasAskedFor { get; init; }

    /// <summary>
    /// It may be attached to what ends the run, but is no failure of the run: parallel work met it beyond where a sequential run
    /// would have ended, or a retry had dealt with it.
    /// </summary>
    public bool IsMoot { get; set; }
}
