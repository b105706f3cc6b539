using Microsoft.CodeAnalysis;

namespace Unfazed.Analyzers;

/// <summary>
/// Reads a type's base classes. A record or a generated class answers for itself, as does a hand-written Equals.
/// The members of any other base class are listed with the type's own.
/// </summary>
internal sealed class BaseTypeReader
{
    private readonly INamedTypeSymbol _type;
    private readonly Compilation _compilation;
    private readonly List<Diagnostic> _problems;
    private readonly INamedTypeSymbol? _parent;
    private readonly INamedTypeSymbol[] _plain;
    private readonly INamedTypeSymbol? _handWritten;

    public BaseTypeReader(INamedTypeSymbol type, Compilation compilation, List<Diagnostic> problems)
    {
        (_type, _compilation, _problems) = (type, compilation, problems);
        _parent = type.BaseType.Lineage().FirstOrDefault(ancestor => ancestor.IsRecord || IsGenerated(ancestor));
        _plain = [.. type.BaseType.Lineage().TakeWhile(ancestor => !ancestor.IsSameAs(_parent))];
        _handWritten = _plain.FirstOrDefault(ancestor => ancestor.ObjectEquals() is { IsOverride: true, IsAbstract: false });
    }

    /// <summary>Null if the bases cannot be extended. A base with errors of its own gets the diagnostics for them.</summary>
    public InheritanceModel? Read()
    {
        if (Obstacle() is { } obstacle)
        {
            _problems.Add(EqualityRules.UnsupportedType.At(_type, _type.Name, obstacle));
            return null;
        }

        bool canRecurse = _handWritten is not null || _type.BaseType.Lineage().Any(
            ancestor => ancestor.IsRecord && !IsGenerated(ancestor)
                && !ancestor.State().All(member => TypeFacts.IsLeaf(member.ValueType())));
        return IsHalfTyped() || IsParentLeftOut() ? null : new(_parent?.FullName(), _handWritten is not null, canRecurse);
    }

    public IEnumerable<ValueMemberModel> ReadMembers(MemberReader reader)
    {
        int comparedCount = _plain.TakeWhile(ancestor => !ancestor.IsSameAs(_handWritten)).Count();
        List<ValueMemberModel?> models = [];
        for (int i = _plain.Length - 1; i >= 0; i--)
        {
            INamedTypeSymbol ancestor = _plain[i];
            bool isCompared = i < comparedCount;
            if (TypeFacts.IsFrameworkCollection(ancestor))
            {
                models.Clear();
                models.Add(reader.ReadBaseCollection(ancestor, isCompared));
                continue;
            }

            models.AddRange(ancestor.State().Where(CanRead).Select(member => reader.Read(member, isCompared)));
            if (isCompared && HiddenState(ancestor) is { } hidden)
            {
                _problems.Add(EqualityRules.StateLeftOut.At(
                    _type, _type.Name, $"{ancestor.Name}.{hidden.Name}",
                    $"only '{ancestor.Name}' can read its state, and it has no Equals"));
            }
        }

        return models.OfType<ValueMemberModel>();
    }

    // The compiler already reports each of these. A base that is merely unknown may be another generator's interface.
    private bool IsHalfTyped() =>
        _type.BaseType is IErrorTypeSymbol { CandidateSymbols.IsEmpty: false }
        || (_type.IsRecord && _plain.Length > 0)
        || _parent is { IsSealed: true }
        || (_parent is not null && _type.IsRecord != _parent.IsRecord)
        || _type.BaseType.Lineage().SelectMany(ancestor => ancestor.Constituents()).Any(part => part.TypeKind == TypeKind.Error
            || (part is ITypeParameterSymbol && !_type.Constituents().Any(part.IsSameAs)));

    private bool IsParentLeftOut() => _parent is not null && IsOurs(_parent) && IsGenerated(_parent)
        && new ValueTypeReader(_parent.OriginalDefinition, _compilation, []).Read() is null;

    private bool IsOurs(ISymbol symbol) => symbol.ContainingAssembly.IsSameAs(_compilation.Assembly);

    private bool IsGenerated(INamedTypeSymbol ancestor) =>
        ancestor.Has(EqualitySymbols.ValueEquality) && (IsOurs(ancestor) || ancestor.PrintMembers() is not null);

    private bool CanRead(ISymbol member) => member is not IParameterSymbol
        && (member is IPropertySymbol property ? property.GetMethod : member) is { } reader
        && _compilation.IsSymbolAccessibleWithin(reader, _type, MemberReader.IsHidden(member, _type) ? member.ContainingType : _type);

    // Another assembly's private fields are invisible. A property that is not automatic is the sign of one.
    private ISymbol? HiddenState(INamedTypeSymbol ancestor) =>
        ancestor.State().FirstOrDefault(member => !CanRead(member) && !new MemberOptions(member).Has(MemberOptions.NotCompared))
        ?? ancestor.GetMembers().OfType<IPropertySymbol>().FirstOrDefault(
            property => ancestor.DeclaringSyntaxReferences.IsEmpty && property is { IsStatic: false, IsAbstract: false }
                && !property.IsAuto());

    private string? Obstacle()
    {
        if (_parent is not null && _handWritten is not null)
        {
            return $"'{_handWritten.Name}' has a hand-written Equals and derives from a generated type";
        }

        bool callsBase = _parent is not null || _handWritten is not null;
        ISymbol?[] nearest = [Nearest(ancestor => ancestor.ObjectEquals()), Nearest(ancestor => ancestor.Parameterless("GetHashCode"))];
        ISymbol? printer = Nearest(ancestor => ancestor.PrintMembers());
        ISymbol? culprit = nearest.Append(_parent is null ? null : printer).Append(_parent?.TypedEquals())
                .FirstOrDefault(member => member is { IsSealed: true } || (member is { IsAbstract: true } && callsBase))
            ?? nearest.FirstOrDefault(member => member is { IsOverride: false } && member.IsHandWritten())
            ?? (_parent is null && printer is not null && _compilation.IsSymbolAccessibleWithin(printer, _type) ? printer : null);
        return culprit is null ? null : $"'{culprit.ContainingType.Name}.{culprit.Name}' cannot be overridden and extended";
    }

    private ISymbol? Nearest(Func<INamedTypeSymbol, ISymbol?> find) =>
        _type.BaseType.Lineage().Select(find).FirstOrDefault(member => member is not null);
}
