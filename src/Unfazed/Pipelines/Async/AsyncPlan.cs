namespace Unfazed;

/// <summary>The async twin of <see cref="Plan{T}"/>.</summary>
internal delegate AsyncCursor<T> AsyncPlan<T>(PipelineRun run);
