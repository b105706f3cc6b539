using System.Runtime.Serialization;

namespace Unfazed;

// Json.NET knows nothing of our converters, but of a data contract it writes only the data members. These mirror the JSON forms.
[DataContract]
public sealed partial class Failure
{
    [DataMember(Name = nameof(Index))]
    internal long StoredIndex => Index;

    [DataMember(Name = nameof(Label))]
    internal object? StoredLabel => Label is null || LabelText.IsNumber(Label) ? Label : LabelText.Whole(Label);

    // An exception's own properties and its Data can hold the item too.
    [DataMember(Name = nameof(Error))]
    internal ErrorSummary StoredError => new(ExceptionText.TypeName(Exception), ExceptionText.WholeMessage(Exception));
}

[DataContract]
public sealed partial class MemberDifference
{
    [DataMember(Name = nameof(Path))]
    internal string StoredPath => Path;

    [DataMember(Name = nameof(Left))]
    internal object? StoredLeft => LeftSide.Storable;

    [DataMember(Name = nameof(Right))]
    internal object? StoredRight => RightSide.Storable;
}

internal sealed record ErrorSummary(string Type, string Message);
