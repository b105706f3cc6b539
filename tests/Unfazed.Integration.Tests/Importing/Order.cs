namespace Unfazed.Tests.Importing;

public sealed record Order(int Id, decimal Total);
