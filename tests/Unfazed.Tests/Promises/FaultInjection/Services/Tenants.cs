namespace Unfazed.Tests.FaultInjection;

/// <summary>Ambient state that lambdas set to their item's index and never put back.</summary>
internal sealed class Tenants(World world, Script script)
{
    private const int OfChunk = -1;

    private readonly AsyncLocal<int?> _current = new();
    private readonly bool _carriesOver = script.IsPlainSync;
    private int? _lastSet;

    public void Set(int tenant) => _current.Value = _lastSet = tenant;

    /// <summary>For a lambda that has one value.</summary>
    public void Visit(Value value, Stage stage)
    {
        // A call that is repeated starts in the state that it first had.
        Expect(_current.Value == (value.SetAmbientAt < stage.Place ? value.Item : null), stage);
        if (stage.IsCall && script.Roll(3, value.Order, question: 120 + stage.Place) == 0)
        {
            Set(value.Item);
            value.SetAmbientAt ??= stage.Place;
        }
    }

    public void VisitChunk(Stage stage)
    {
        Expect(_current.Value is null || script.SourceSetsAmbient, stage);
        Set(OfChunk);
    }

    public void VisitHandler(int item)
    {
        Expect(_current.Value is null || _current.Value == item, "the handler");
        Set(item);
    }

    private void Expect(bool isOwn, object where)
    {
        if (_carriesOver ? _current.Value != _lastSet : !isOwn)
        {
            world.Expect(false, _carriesOver ? "Ambient state did not carry over" : "Wrong ambient state", $"{_current.Value} in {where}");
        }
    }
}
