namespace Unfazed;

/// <summary>
/// The second half of <c>SelectMany</c>. An inner sequence is the selector's work, so the policy covers reading and disposing it.
/// </summary>
internal sealed class FlattenCursor<T>(Cursor<IEnumerable<T>> upstream) : Cursor<IEnumerable<T>, T>(upstream)
{
    private SequenceReader<T> _inner;
    private bool _isOpen;

    public override Pull Next(out T value)
    {
        value = default!;
        if (!_isOpen)
        {
            // How many items it takes to meet a later demand cannot be known.
            Position.Demand = int.MaxValue;
            var pull = Upstream.Next(out var sequence);
            if (pull != Pull.Value)
            {
                return pull;
            }

            _inner = new(
                sequence ?? throw new InvalidOperationException("The selector of SelectMany returned null instead of a sequence."));
        }

        Exception? passing = null;
        _isOpen = false;
        try
        {
            _isOpen = ExceptionFilter.Survived(_inner.TryRead(out value), out passing);
            return _isOpen ? Pull.Value : Pull.Skip;
        }
        catch (Exception e) when (ExceptionFilter.Note(e, out passing))
        {
            throw;
        }
        finally
        {
            if (!_isOpen)
            {
                Cleanup.Dispose(_inner, passing);
            }
        }
    }

    public override void Close()
    {
        try
        {
            if (_isOpen)
            {
                _inner.Dispose();
            }
        }
        catch (Exception e)
        {
            Position.Leave(e, covered: true);
        }

        base.Close();
    }
}
