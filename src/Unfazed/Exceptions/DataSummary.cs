namespace Unfazed;

/// <summary>The copy of a <see cref="SuppressedList"/> in <see cref="Exception.Data"/>, for sinks that read it.</summary>
/// <remarks>Any write breaks an enumeration of Data, so none is made when nothing is new, or while another call's handler runs.</remarks>
internal sealed class DataSummary
{
    public const int Lines = 10;

    private const string Key = "Unfazed.Suppressed";

    private static readonly Type PlainData = new InvalidOperationException().Data.GetType();

    private long _version;

    public bool IsAt(long version) => Volatile.Read(ref _version) >= version;

    public void Write(Exception owner, Exception[] first, long total, long version)
    {
        string lines = string.Join('\n', first.Select(ExceptionText.Headline));
        string summary = total > first.Length ? $"{lines}\nand {total - first.Length} more" : lines;
        try
        {
            var data = owner.Data;
            void Store()
            {
                if (!IsAt(version))
                {
                    data[Key] = summary;
                    Volatile.Write(ref _version, version);
                }
            }

            if (data.GetType() == PlainData)
            {
                HandlerScope.UnlessHandledElsewhere(owner, Store);
            }
            else if (HandlerScope.UnlessHandledElsewhere(owner, static () => { }))
            {
                // The user's own dictionary is user code, which must not run under a lock.
                Store();
            }
        }
        catch (Exception)
        {
            // Data is virtual and may be read-only. The summary is only a copy, and must not replace the failure.
        }
    }
}
