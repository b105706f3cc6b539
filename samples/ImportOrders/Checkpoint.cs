using Unfazed;

namespace ImportOrders;

// begin-snippet: import-checkpoint
internal sealed class Checkpoint(OrderStore db, Action<string> show) : IProgress<Report>
{
    public void Report(Report value)
    {
        db.ResumeAt = value.ResumeAt;
        show($"{value.ResumeAt:N0} rows done");
    }
}
// end-snippet
