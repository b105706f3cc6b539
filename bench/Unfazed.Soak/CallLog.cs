namespace Unfazed.Soak;

/// <summary>One service's record of each item and key. It takes all its memory at the start.</summary>
internal sealed class CallLog(Workload workload, Audit audit)
{
    private readonly Lock _gate = new();
    private readonly State[] _states = new State[workload.Items];
    private readonly bool[] _isKeyInCall = new bool[Workload.Keys];
    private readonly int[] _lastOfKey = new int[Workload.Keys];
    private readonly int[] _unansweredOfKey = new int[Workload.Keys];

    private enum State : byte
    {
        Unseen,
        Sent,
        WasBusy,
        Refused,
        Accepted,
    }

    public int BusyAnswers { get; private set; }

    public bool HasAccepted(int id) => _states[id] == State.Accepted;

    public void Enter(ReadOnlySpan<int> ids)
    {
        lock (_gate)
        {
            foreach (int id in ids)
            {
                int key = workload.KeyOf(id);
                audit.Expect(_states[id] < State.Refused, "An item was sent again after its answer", id);
                audit.Expect(!_isKeyInCall[key], "Calls for one key overlap", id);
                audit.Expect(_states[id] != State.Unseen || _unansweredOfKey[key] == 0, "An item overtook one that waits", id);
            }

            foreach (int id in ids)
            {
                int key = workload.KeyOf(id);
                _isKeyInCall[key] = true;
                if (_states[id] == State.Unseen)
                {
                    audit.Expect(id >= _lastOfKey[key], "A key's items are out of order", id);
                    (_states[id], _lastOfKey[key]) = (State.Sent, id);
                    _unansweredOfKey[key]++;
                }
            }
        }
    }

    /// <summary>Null if the item is accepted.</summary>
    public Exception? Answer(int id, Fate fate)
    {
        lock (_gate)
        {
            if (fate == Fate.BusyOnce && _states[id] == State.Sent)
            {
                _states[id] = State.WasBusy;
                BusyAnswers++;
                return new BusyException();
            }

            _unansweredOfKey[workload.KeyOf(id)]--;
            _states[id] = fate == Fate.Refused ? State.Refused : State.Accepted;
            return fate == Fate.Refused ? new RefusedException() : null;
        }
    }

    public void Leave(ReadOnlySpan<int> ids)
    {
        lock (_gate)
        {
            foreach (int id in ids)
            {
                _isKeyInCall[workload.KeyOf(id)] = false;
            }
        }
    }
}
