using Microsoft.CodeAnalysis;

namespace Unfazed.Analyzers.Guarding;

/// <summary>Turns a type that can be guarded into its model.</summary>
internal sealed class GuardReader
{
    private readonly GuardTarget _target;
    private readonly NameScope _typeScope;
    private readonly CallReader _calls;

    private GuardReader(GuardTarget target)
    {
        _target = target;
        _typeScope = new(target.Aliases);
        _typeScope.Declare(target.TypeParameters);
        _calls = new(target.Type, _typeScope);
    }

    public static GuardModel Read(GuardTarget target) => new GuardReader(target).Read();

    private static bool IsObsoleteAsError(ISymbol symbol) => symbol.GetAttributes().Any(attribute =>
        attribute.AttributeClass.Is("System", "ObsoleteAttribute")
        && attribute.ConstructorArguments.Any(argument => argument.Value is true));

    // A swallowed failure here would hide a leak.
    private static bool IsDisposal(IMethodSymbol method) =>
        method is { Name: "Dispose" or "DisposeAsync", Parameters.IsEmpty: true };

    private GuardModel Read()
    {
        var members = new EquatableArray<MemberModel>(_target.Forwarded.Select(ReadMember));
        return new(
            _target.Identity,
            _target.HintName,
            _target.ClassName,
            _typeScope.Text(_target.Type.WithNullableAnnotation(NullableAnnotation.NotAnnotated)),
            _target.Type.TypeKind == TypeKind.Delegate,
            _target.Reach,
            _target.Hiding,
            new(_target.Aliases.Of(_target.MentionedTypes).Union(_target.LibraryAlias is { } library ? [library] : [])),
            _target.LibraryAlias,
            _target.MentionedTypes.Any(type => type.IsPointer()),
            _target.Forwarded.SelectMany(member => member.Methods().Append(member)).Concat(_target.MentionedTypes).Any(IsObsoleteAsError),
            new(_target.TypeParameters.Select(parameter => _typeScope.TypeParameter(parameter, _target.CanAllowRefStructs))),
            members,
            new(_calls.Fallbacks));
    }

    private MemberModel ReadMember(ISymbol member)
    {
        var scope = new NameScope(_target.Aliases, _typeScope);
        scope.Declare((member as IMethodSymbol)?.TypeParameters ?? Enumerable.Empty<ISymbol>());
        scope.Declare(member.Parameters());
        var parameters = member.Parameters().Select(scope.Parameter).ToList();
        string owner = scope.Text(member.ContainingType.WithNullableAnnotation(NullableAnnotation.NotAnnotated));
        var site = new Site(
            scope,
            owner,
            SymbolEqualityComparer.Default.Equals(member.ContainingType, _target.Type) ? "this.inner" : $"(({owner})this.inner)",
            SymbolText.Identifier(member.Name),
            string.Join(", ", parameters.Select(parameter => parameter.Declaration)),
            string.Join(", ", parameters.Select(parameter => parameter.Argument)));
        return member switch
        {
            IMethodSymbol method => ReadMethod(method, site),
            IPropertySymbol property => ReadProperty(property, site),
            _ => new(
                $"event {scope.Text(((IEventSymbol)member).Type)} {owner}.{site.Name}",
                new([new("add", $"{site.Inner}.{site.Name} += value", null), new("remove", $"{site.Inner}.{site.Name} -= value", null)])),
        };
    }

    private MemberModel ReadMethod(IMethodSymbol method, Site site)
    {
        var typeParameters = method.TypeParameters.Select(site.Scope.TypeParameter).ToList();
        string returnType = site.Scope.ReturnType(method.RefKind, method.ReturnType);
        string header = method.MethodKind == MethodKind.DelegateInvoke
            ? $"public {returnType} Invoke({site.Parameters})"
            : $"{returnType} {site.Owner}.{site.Name}{typeParameters.Declared()}({site.Parameters})"
                + string.Concat(method.TypeParameters.Select(site.Scope.InheritedConstraint));
        string expression = $"{site.Inner}.{site.Name}{typeParameters.Passed()}({site.Arguments})";
        var body = IsDisposal(method)
            ? new BodyModel(null, (method.RefKind == RefKind.None ? "" : "ref ") + expression, null)
            : new BodyModel(null, expression, _calls.Read(method, site.Scope));
        return new(method.TrimmingAttributes() + header, new([body]));
    }

    private MemberModel ReadProperty(IPropertySymbol property, Site site)
    {
        string name = property.IsIndexer ? $"this[{site.Parameters}]" : site.Name;
        string place = site.Inner + (property.IsIndexer ? $"[{site.Arguments}]" : "." + site.Name);
        string value = property.Type.TypeKind == TypeKind.Dynamic ? "(object)value" : "value";
        return new(
            $"{property.GetAttributes().TrimmingAttributes()}{site.Scope.ReturnType(property.RefKind, property.Type)} {site.Owner}.{name}",
            new(property.Methods().Select(accessor => accessor switch
            {
                // Only an object initializer can call it, and none can name the decorator.
                { IsInitOnly: true } => new BodyModel("init", "throw new global::System.NotSupportedException()", null),
                { MethodKind: MethodKind.PropertyGet } =>
                    new(accessor.TrimmingAttributes() + "get", place, _calls.Read(accessor, site.Scope)),
                _ => new(accessor.TrimmingAttributes() + "set", $"{place} = {value}", _calls.Read(accessor, site.Scope)),
            })));
    }

    /// <summary>The texts that every kind of member is put together from.</summary>
    private sealed record Site(NameScope Scope, string Owner, string Inner, string Name, string Parameters, string Arguments);
}
