namespace Unfazed;

/// <summary>Where a failure happened, as far as it is safe to log.</summary>
/// <param name="Index">The position of an item or step.</param>
/// <param name="Member">The name of a guarded member.</param>
/// <param name="Label">What the user chose to show of the item.</param>
/// <param name="Operation">The name of the pipeline.</param>
internal readonly record struct FailureSite(long? Index = null, string? Member = null, object? Label = null, string? Operation = null);
