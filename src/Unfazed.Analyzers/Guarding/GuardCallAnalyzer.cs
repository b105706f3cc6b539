using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace Unfazed.Analyzers.Guarding;

/// <summary>Reports a call of <c>Guard</c> that hides a type which a host or a container has to see.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class GuardCallAnalyzer : DiagnosticAnalyzer
{
    private const string Hosting = "Microsoft.Extensions.Hosting";

    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
        ImmutableArray.Create(GuardedRules.HidesFromHost, GuardedRules.NeverDisposed);

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.EnableConcurrentExecution();
        context.RegisterOperationAction(Check, OperationKind.Invocation);
    }

    private static void Check(OperationAnalysisContext context)
    {
        var call = (IInvocationOperation)context.Operation;
        if (!IsGenerated(call.TargetMethod)
            || call.Type is not { TypeKind: TypeKind.Interface } guard
            || call.Arguments.FirstOrDefault(argument => argument.Parameter?.Ordinal == 1)?.Value is not { } given)
        {
            return;
        }

        var inner = Inner.Of(given);
        if (inner.Value.Type is not { } type)
        {
            return;
        }

        if (HiddenFromHost(type, guard) is { } hidden)
        {
            context.ReportDiagnostic(Diagnostic.Create(GuardedRules.HidesFromHost, given.Syntax.GetLocation(), type.Name, hidden.Name));
        }
        else if (inner.HasNoOtherOwner && IsDisposable(type) && !CanClose(guard))
        {
            context.ReportDiagnostic(Diagnostic.Create(GuardedRules.NeverDisposed, given.Syntax.GetLocation(), type.Name, guard.Name));
        }
    }

    private static bool IsGenerated(IMethodSymbol method) =>
        method is { Name: "Guard", IsExtensionMethod: true, ContainingType: var holder }
        && holder.NamespaceName() == "Unfazed"
        && holder.Name.EndsWith("_Guard", StringComparison.Ordinal);

    // A guard of any other interface of a worker is not what the host runs.
    private static ITypeSymbol? HiddenFromHost(ITypeSymbol inner, ITypeSymbol guard) =>
        !guard.AndSupertypes().Any(each => each.Is(Hosting, "IHostedService")) ? null : inner.AndSupertypes()
            .Except<ITypeSymbol>(guard.AndSupertypes(), SymbolEqualityComparer.Default)
            .FirstOrDefault(each => each.Is(Hosting, "BackgroundService") || each.Is(Hosting, "IHostedLifecycleService"));

    private static bool IsDisposable(ITypeSymbol type) =>
        type.AndSupertypes().Any(each => each.Is("System", "IDisposable") || each.Is("System", "IAsyncDisposable"));

    private static bool CanClose(ITypeSymbol guard) => guard.AndSupertypes()
        .SelectMany(each => each.GetMembers())
        .Any(member => member.Name is "Dispose" or "DisposeAsync" or "Close" or "CloseAsync");

    /// <summary>The expression that says most about the guarded object.</summary>
    private sealed record Inner(IOperation Value, bool HasNoOtherOwner)
    {
        public static Inner Of(IOperation value) => value switch
        {
            IConversionOperation { OperatorMethod: null, Conversion.IsImplicit: true } conversion => Of(conversion.Operand),
            ILocalReferenceOperation use => OfLocal(use),
            IInvocationOperation { TargetMethod: { Name: "CreateInstance", ContainingType.Name: "ActivatorUtilities" or "Activator" } } =>
                new(value, HasNoOtherOwner: true),
            _ => new(value, HasNoOtherOwner: value is IObjectCreationOperation),
        };

        // A local that is mentioned nowhere else stands for its initializer.
        private static Inner OfLocal(ILocalReferenceOperation use)
        {
            IOperation root = use;
            while (root.Parent is { } parent)
            {
                root = parent;
            }

            var all = root.Descendants().ToList();
            var declarator = all.OfType<IVariableDeclaratorOperation>().FirstOrDefault(each => IsTheLocal(each.Symbol));
            if (declarator?.Initializer is not { Value: var initial }
                || initial.Syntax.Span.End > use.Syntax.SpanStart
                || all.OfType<ILocalReferenceOperation>().Count(each => IsTheLocal(each.Local)) > 1)
            {
                return new(use, HasNoOtherOwner: false);
            }

            var inner = Of(initial);
            return use.Local.IsUsing ? inner with { HasNoOtherOwner = false } : inner;

            bool IsTheLocal(ISymbol symbol) => SymbolEqualityComparer.Default.Equals(symbol, use.Local);
        }
    }
}
