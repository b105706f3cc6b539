using Microsoft.Extensions.Diagnostics.HealthChecks;
using Unfazed;

namespace QueueWorker;

// begin-snippet: consumer-health
/// <summary>Judges the worker by its latest report.</summary>
internal sealed class WorkerHealth(WorkerOptions options, TimeProvider clock) : IHealthCheck
{
    private volatile Reading _latest = new(default, MovedAt: 0);

    public void Note(Report report)
    {
        // Time spent idle or paused does not count as being stuck.
        var (before, movedAt) = _latest;
        bool wasWorking = before is { Status: RunStatus.Running, Pending: > 0 };
        bool hasSettledNone = report.Succeeded + report.Failed == before.Succeeded + before.Failed;
        _latest = new(report, wasWorking && hasSettledNone ? movedAt : clock.GetTimestamp());
    }

    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        var (report, movedAt) = _latest;
        return Task.FromResult(report switch
        {
            { Status: RunStatus.Failed } => HealthCheckResult.Unhealthy("The run has failed."),
            { Status: RunStatus.Paused } => HealthCheckResult.Degraded("Waiting for the warehouse."),
            { Pending: > 0 } when clock.GetElapsedTime(movedAt) > options.UnhealthyAfter =>
                HealthCheckResult.Unhealthy($"Stuck, with {report.Pending} pending."),
            _ => HealthCheckResult.Healthy(),
        });
    }

    private sealed record Reading(Report Report, long MovedAt);
}
// end-snippet
