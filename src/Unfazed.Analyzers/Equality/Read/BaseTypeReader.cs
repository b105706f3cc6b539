using Microsoft.CodeAnalysis;

namespace Unfazed.Analyzers;

/// <summary>
/// Reads a type's base classes. A record or a generated class answers for itself, as does a hand-written Equals.
/// The members of any other base class are listed with the type's own.
/// </summary>
internal sealed class BaseTypeReader
{
    private readonly MarkedType _owner;
    private readonly INamedTypeSymbol _type;
    private readonly INamedTypeSymbol? _parent;
    private readonly INamedTypeSymbol[] _plain;
    private readonly INamedTypeSymbol? _handWritten;

    public BaseTypeReader(MarkedType owner)
    {
        _owner = owner;
        _type = owner.Symbol;
        _parent = _type.BaseType.Lineage().FirstOrDefault(ancestor => ancestor.IsRecord || IsGenerated(ancestor));
        _plain = [.. _type.BaseType.Lineage().TakeWhile(ancestor => !ancestor.IsSameAs(_parent))];
        _handWritten = _plain.FirstOrDefault(ancestor => ancestor.ObjectEquals() is { IsOverride: true, IsAbstract: false });
    }

    private BasePart Part => _owner.IgnoresInherited ? BasePart.None
        : _handWritten is not null ? BasePart.HandWrittenEquals
        : _parent is null ? BasePart.None
        : IsGenerated(_parent) ? BasePart.Generated
        : BasePart.PlainRecord;

    /// <summary>Null if the bases cannot be extended. A base with errors of its own gets the diagnostics for them.</summary>
    public InheritanceModel? Read()
    {
        if (Obstacle() is { } obstacle)
        {
            _owner.Problems.Add(EqualityRules.UnsupportedType.At(_type, _type.Name, obstacle));
            return null;
        }

        if (IsHalfTyped() || IsParentLeftOut())
        {
            return null;
        }

        string? parent = _parent is null ? null : _owner.Names.Of(_parent);
        if (Part == BasePart.None)
        {
            return new(parent, Part, CanRecurse: false, MarkedBase: null, new([]));
        }

        bool canRecurse = _handWritten is not null || _type.BaseType.Lineage().Any(
            ancestor => ancestor.IsRecord && !IsGenerated(ancestor)
                && !ancestor.State().All(member => TypeFacts.IsLeaf(member.ValueType())));
        INamedTypeSymbol? marked = _parent.Lineage().FirstOrDefault(IsGenerated);
        IEnumerable<string> recordMembers =
            _parent.Lineage().TakeWhile(ancestor => !IsGenerated(ancestor)).Reverse().SelectMany(PlainlyComparedMembers);
        return new(parent, Part, canRecurse, marked is null ? null : _owner.Names.Of(marked), new(recordMembers));
    }

    public IEnumerable<ValueMemberModel> ReadMembers(MemberReader reader)
    {
        if (_owner.IgnoresInherited)
        {
            return [];
        }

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
                _owner.Problems.Add(EqualityRules.StateLeftOut.At(
                    _type, _type.Name, $"{ancestor.Name}.{hidden.Name}",
                    $"only '{ancestor.Name}' can read its state, and it has no Equals"));
            }
        }

        return models.OfType<ValueMemberModel>();
    }

    /// <summary>The members that a plain record is sure both to compare and to print.</summary>
    private IEnumerable<string> PlainlyComparedMembers(INamedTypeSymbol record) =>
        new[] { record.TypedEquals(), record.PrintMembers(), record.Parameterless("ToString") }.Any(member => member?.IsUsersCode() == true)
            ? []
            : from member in record.State()
              let property = member as IPropertySymbol
              where member.DeclaredAccessibility == Accessibility.Public && CanRead(member) && property?.HasCustomGetter() != true
              where member.ValueType().TypeKind is not (TypeKind.Dynamic or TypeKind.Pointer or TypeKind.FunctionPointer or TypeKind.Error)
              where !ObsoleteUse.Warnings([member, property?.GetMethod ?? member]).Any()
              where _type.Lineage().First(ancestor => !ancestor.GetMembers(member.Name).IsEmpty).IsSameAs(record)
              select member.Name;

    // The compiler already reports each of these. A base that is merely unknown may be another generator's interface.
    private bool IsHalfTyped() =>
        _type.BaseType is IErrorTypeSymbol { CandidateSymbols.IsEmpty: false }
        || (_type.IsRecord && _plain.Length > 0)
        || _parent is { IsSealed: true }
        || (_parent is not null && _type.IsRecord != _parent.IsRecord)
        || _type.BaseType.Lineage().SelectMany(ancestor => ancestor.Constituents()).Any(part => part.TypeKind == TypeKind.Error
            || (part is ITypeParameterSymbol && !_type.Constituents().Any(part.IsSameAs)));

    private bool IsParentLeftOut() => _parent is not null && _owner.IsOurs(_parent) && IsGenerated(_parent)
        && new ValueTypeReader(_parent.OriginalDefinition, _owner.Compilation, []).Read() is null;

    private bool IsGenerated(INamedTypeSymbol ancestor) =>
        ancestor.IsMarked() && (_owner.IsOurs(ancestor) || ancestor.PrintMembers() is not null);

    private bool CanRead(ISymbol member) => member is not IParameterSymbol
        && (member is IPropertySymbol property ? property.GetMethod : member) is { } reader
        && _owner.Compilation.IsSymbolAccessibleWithin(
            reader, _type, MemberAccess.IsHidden(member, _type) ? member.ContainingType : _type);

    private bool Counts(MemberOptions options) => _owner.IsOptIn ? options.OptsIn : !options.Has(MemberOptions.NotCompared);

    // Another assembly's private fields are invisible. A property that is not automatic is the sign of one.
    private ISymbol? HiddenState(INamedTypeSymbol ancestor) =>
        ancestor.State().FirstOrDefault(member => !CanRead(member) && Counts(new(member)))
        ?? ancestor.GetMembers().OfType<IPropertySymbol>().FirstOrDefault(
            property => ancestor.DeclaringSyntaxReferences.IsEmpty && property is { IsStatic: false, IsAbstract: false }
                && !property.HasStorage() && !_owner.IsOptIn);

    private string? Obstacle()
    {
        if (_parent is not null && _handWritten is not null && !_owner.IgnoresInherited)
        {
            return $"'{_handWritten.Name}' has a hand-written Equals and derives from a generated type";
        }

        bool callsBase = Part != BasePart.None;
        ISymbol?[] nearest = [Nearest(ancestor => ancestor.ObjectEquals()), Nearest(ancestor => ancestor.Parameterless("GetHashCode"))];
        ISymbol? printer = Nearest(ancestor => ancestor.PrintMembers());
        ISymbol? culprit = nearest.Append(_parent is null ? null : printer).Append(_parent?.TypedEquals())
                .FirstOrDefault(member => member is { IsSealed: true } || (member is { IsAbstract: true } && callsBase))
            ?? nearest.FirstOrDefault(member => member is { IsOverride: false } && member.IsHandWritten())
            ?? (_parent is null && printer is not null && _owner.Compilation.IsSymbolAccessibleWithin(printer, _type) ? printer : null);
        return culprit is null ? null : $"'{culprit.ContainingType.Name}.{culprit.Name}' cannot be overridden and extended";
    }

    private ISymbol? Nearest(Func<INamedTypeSymbol, ISymbol?> find) =>
        _type.BaseType.Lineage().Select(find).FirstOrDefault(member => member is not null);
}
