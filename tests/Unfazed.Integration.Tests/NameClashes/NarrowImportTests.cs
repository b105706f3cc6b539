// begin-snippet: narrow-import
using FluentResults;
using OpenTelemetry.Resources;
using static Unfazed.ExceptionExtensions;   // GetSuppressed, ToFullString
using static Unfazed.Failable;              // AsFailable
using OnError = Unfazed.OnError;
// end-snippet

namespace Shop.Startup;

public class NarrowImportTests
{
    [Fact]
    public async Task Pipelines_and_policies_need_no_other_name()
    {
        string[] rows = ["1", "x", "3"];

        var batch = await rows.AsFailable(OnError.Continue).SelectAsync((row, _) => Task.FromResult(int.Parse(row))).ToBatchAsync();
        Result<int> sum = Result.Ok(batch.Values.Sum());
        Resource resource = ResourceBuilder.CreateEmpty().AddAttributes([new("failed", batch.Report.Failed)]).Build();

        Assert.Equal((4, 1L), (sum.Value, (long)Assert.Single(resource.Attributes).Value));
        Assert.Empty(batch.Failures[0].Exception.GetSuppressed());
        Assert.False(OnError.Continue.Run(() => throw new IOException()));
    }
}
