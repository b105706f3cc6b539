using System.Text.Json.Serialization;

namespace Unfazed;

/// <summary>Where a run stood when its <see cref="Report"/> was made. In JSON it is its name.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<RunStatus>))]
public enum RunStatus
{
    /// <summary>The run came to the end of its source, steps, subscribers or tasks. Some of them may have failed.</summary>
    Completed,

    /// <summary>The run is going on.</summary>
    Running,

    /// <summary>The run is waiting for an outage to end.</summary>
    Paused,

    /// <summary>The run was drained, or ended early with no exception.</summary>
    Stopped,

    /// <summary>The run was cancelled.</summary>
    Cancelled,

    /// <summary>An exception ended the run.</summary>
    Failed,
}
