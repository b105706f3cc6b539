namespace Unfazed;

internal sealed class CursorPlan<T>(Func<bool> moveNext, RowReader<T> row, ErrorPolicy policy) : SourcePlan<T>(policy)
{
    public override Feed Open(PipelineRun run, Sink<T> next) => new CursorFeed<T>(moveNext, row, run, next);
}

/// <summary>A reader that moves and parses in two calls, so that a row which does not parse costs only itself.</summary>
internal sealed class CursorFeed<T>(Func<bool> moveNext, RowReader<T> row, PipelineRun run, Sink<T> next) : SourceFeed<T>(run, next)
{
    protected override bool Move()
    {
        try
        {
            do
            {
                if (!Run.MayRead() || !moveNext())
                {
                    return false;
                }
            }
            while (Skips());
        }
        catch (Exception e)
        {
            return FailSource(e);
        }

        return PushRow(row);
    }
}
