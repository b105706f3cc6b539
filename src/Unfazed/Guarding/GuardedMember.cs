using System.ComponentModel;

namespace Unfazed;

/// <summary>For generated code only: what a stream must remember of the guarded call that returned it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct GuardedMember
{
    private readonly ErrorPolicy _policy;
    private readonly string _name;
    private readonly CancellationToken _token;

    /// <summary>Keeps the policy, the name to log and the token that the member was given.</summary>
    public GuardedMember(ErrorPolicy policy, string name, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(policy);
        ArgumentNullException.ThrowIfNull(name);
        _policy = policy;
        _name = name;
        _token = cancellationToken;
    }

    /// <summary>Starts one step of an enumeration: opening, moving on or disposing.</summary>
    internal Step Start(CancellationToken enumerationToken = default) => new(this, enumerationToken);

    /// <summary>An async stream has two tokens, the member's and the enumeration's. Cancelling either is cancellation.</summary>
    internal readonly struct Step(GuardedMember member, CancellationToken enumerationToken)
    {
        private readonly GuardedCall _byMember = new(member._policy, member._token);
        private readonly GuardedCall _byEnumeration = new(member._policy, enumerationToken);

        public GuardedFailure? Match(Exception exception) =>
            (enumerationToken.IsCancellationRequested || !member._token.CanBeCanceled ? _byEnumeration : _byMember)
                .Match(exception, member._name);
    }
}
