namespace Unfazed.Tests;

/// <summary>For tests that look at the whole process: its heap, its environment or its listeners.</summary>
[CollectionDefinition(nameof(Alone), DisableParallelization = true)]
public sealed class Alone;
