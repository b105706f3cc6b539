// begin-snippet: beside-open-telemetry
using System.Diagnostics;
using Unfazed;

namespace Shop.Tracing;

using OpenTelemetry;   // Batch<T> is OpenTelemetry's

public sealed class SpanExporter(Action<Activity> send) : BaseExporter<Activity>
{
    public override ExportResult Export(in Batch<Activity> batch)
    {
        List<Activity> spans = [.. batch];
        Report report = spans.AsFailable(OnError.Continue.For<IOException>()).ForEach(send);
        return report.Failed == 0 ? ExportResult.Success : ExportResult.Failure;
    }
}
// end-snippet

public class OpenTelemetryTests
{
    [Theory]
    [InlineData("none", ExportResult.Success, "a b c")]
    [InlineData("b", ExportResult.Failure, "a c")]
    public void An_exporter_goes_on_past_a_span_that_fails(string broken, ExportResult expected, string expectedSent)
    {
        List<string> sent = [];
        using var exporter = new SpanExporter(span => sent.Add(span.OperationName == broken ? throw new IOException() : span.OperationName));

        ExportResult result = exporter.Export(new Batch<Activity>([new("a"), new("b"), new("c")], 3));

        Assert.Equal((expected, expectedSent), (result, string.Join(' ', sent)));
    }
}
