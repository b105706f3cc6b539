using Microsoft.CodeAnalysis;

namespace Unfazed.Analyzers;

/// <summary>
/// Finds state that a record would compare and the generated code does not. The analyzer sees what other generators declared, so
/// it reads the type afresh and looks for each member in the generated file.
/// </summary>
internal static class UnseenState
{
    public static IEnumerable<Diagnostic> In(MarkedType owner, ValueTypeModel model, CancellationToken cancellationToken)
    {
        INamedTypeSymbol type = owner.Symbol;
        string? code = type.Locations.FirstOrDefault(EqualitySymbols.IsInOurFile)?.SourceTree?.GetText(cancellationToken).ToString();
        foreach (ValueMemberModel member in model.Members.Where(member => member.IsCompared && code is not null))
        {
            string? reason = !code!.Contains($"Member(\"{member.Name}\"") ? "another generator declares its storage"
                : member.FieldBehindGetter is { } field && !code.Contains(field) ? "its field is out of reach, so its getter is compared"
                : null;
            if (reason is not null)
            {
                yield return EqualityRules.StateUnseen.At(type, type.Name, member.Name, reason);
            }
        }

        foreach (IEventSymbol handlers in type.GetMembers().OfType<IEventSymbol>().Where(_ => type.IsRecord && !owner.IsOptIn))
        {
            if (handlers is { IsStatic: false, IsAbstract: false, AddMethod.IsImplicitlyDeclared: true }
                && !handlers.Has(MemberOptions.NotCompared))
            {
                yield return EqualityRules.StateUnseen.At(
                    handlers, type.Name, handlers.Name, "an event's subscribers are not compared. Mark it [NotCompared] to say so");
            }
        }
    }
}
