namespace Unfazed;

/// <summary>
/// A lock for a few instructions of bookkeeping per item. It spins, since putting a thread to sleep costs more than many items.
/// </summary>
internal struct SpinGate
{
    private int _isHeld;

    public static Scope Enter(ref SpinGate gate)
    {
        for (var spinner = default(SpinWait); Interlocked.Exchange(ref gate._isHeld, 1) != 0;)
        {
            spinner.SpinOnce(sleep1Threshold: -1);
        }

        return new(ref gate._isHeld);
    }

    public readonly ref struct Scope(ref int isHeld)
    {
        private readonly ref int _isHeld = ref isHeld;

        public void Dispose() => Volatile.Write(ref _isHeld, 0);
    }
}
