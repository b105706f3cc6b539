using System.ComponentModel.DataAnnotations;
using Unfazed;

namespace QueueWorker;

/// <summary>The "Worker" section of appsettings.json.</summary>
internal sealed class WorkerOptions
{
    /// <summary>Such as amqp://localhost. Without it, the worker makes up its own messages.</summary>
    [RegularExpression("amqps?://.+", ErrorMessage = "Broker must start with amqp:// or amqps://.")]
    public string? Broker { get; set; }

    [Required]
    public string Queue { get; set; } = "";

    /// <summary>Where orders are posted. Without it, the worker makes up its own warehouse.</summary>
    [RegularExpression("https?://.+", ErrorMessage = "Warehouse must start with http:// or https://.")]
    public string? Warehouse { get; set; }

    [Range(1, 1000)]
    public int Concurrency { get; set; }

    /// <summary>For one attempt to ship.</summary>
    [Range(typeof(TimeSpan), "00:00:00.001", "1.00:00:00", ParseLimitsInInvariantCulture = true)]
    public TimeSpan Timeout { get; set; }

    /// <summary>How long messages may be pending with none settled.</summary>
    [Range(typeof(TimeSpan), "00:00:00.001", "1.00:00:00", ParseLimitsInInvariantCulture = true)]
    public TimeSpan UnhealthyAfter { get; set; }

    public RetryOptions Retry { get; set; } = new();
}
