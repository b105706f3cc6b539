namespace Unfazed.Tests;

/// <summary>Unlike <see cref="Progress{T}"/>, calls back before it returns.</summary>
internal sealed class InlineProgress(Action<Report> listener) : IProgress<Report>
{
    public void Report(Report value) => listener(value);
}
