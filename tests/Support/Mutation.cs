namespace Unfazed.Tests;

/// <summary>Stryker counts any failing or slow test as a catch, so those that its instrumented code upsets must stay out.</summary>
internal static class Mutation
{
    public static bool IsRunning { get; } = Environment.GetEnvironmentVariable("STRYKER_MUTANT_FILE") is not null;

    public static void SkipSinceItAllocates() => Assert.SkipWhen(IsRunning, "Instrumented code allocates.");

    public static void SkipSinceItIsLong() => Assert.SkipWhen(IsRunning, "Instrumented code takes too long over a million items.");
}
