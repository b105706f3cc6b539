namespace Unfazed.Tests.FaultInjection;

internal enum Actor { Source, Lambda, Handler, Save, Progress }

/// <summary>Checks which kinds of user code run at the same time.</summary>
internal sealed class Overlaps(World world, Script script)
{
    private readonly List<Actor> _running = [];
    private bool _hasEnded;

    public IDisposable Enter(Actor actor)
    {
        lock (_running)
        {
            world.Expect(!_hasEnded, "User code ran after OnEnd", actor);
            foreach (var other in _running.Where(other => !MayOverlap(actor < other ? actor : other, actor < other ? other : actor)))
            {
                world.Expect(false, $"{actor} began during {other}");
            }

            _running.Add(actor);
        }

        return Resource.Defer(() =>
        {
            lock (_running)
            {
                _running.Remove(actor);
            }
        });
    }

    public void End()
    {
        lock (_running)
        {
            world.Expect(!_hasEnded, "OnEnd was called twice");
            world.Expect(_running.Count == 0, "Work is still running at OnEnd");
            _hasEnded = true;
        }
    }

    private bool MayOverlap(Actor first, Actor second) => (first, second) switch
    {
        (Actor.Source, Actor.Source) or ( >= Actor.Handler, _) => false,
        _ when !script.IsSequential => true,
        (Actor.Source, _) when script.OverlapsSource => true,
        (Actor.Source, Actor.Save) => script.Source is not (SourceKind.Pages or SourceKind.AsyncPages),
        _ => false,
    };
}
