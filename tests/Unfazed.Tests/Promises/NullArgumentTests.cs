using System.Linq.Expressions;
using System.Reflection;
using Microsoft.Extensions.Logging.Abstractions;

namespace Unfazed.Tests;

/// <summary>Passes null to every public parameter that is declared not to take it.</summary>
public class NullArgumentTests
{
    private static readonly NullabilityInfoContext Nullability = new();
    private static readonly Type[] Candidates = [typeof(MemoryStream), typeof(int), typeof(IOException), typeof(Action)];

    [Fact]
    public void Null_is_refused_at_the_call_by_the_parameters_name()
    {
        var cases =
            (from open in typeof(OnError).Assembly.GetExportedTypes()
             where !IsForGeneratedCode(open)
             from declared in open.GetMethods(BindingFlags.Public | BindingFlags.Static | BindingFlags.Instance | BindingFlags.DeclaredOnly)
             where !IsForGeneratedCode(declared) && !declared.IsSpecialName && !declared.GetParameters().Any(p => p.ParameterType.IsByRefLike)
             from parameter in declared.GetParameters()
             where RefusesNull(parameter)
             select (Method: Close(declared), parameter.Position, parameter.Name)).ToList();

        string[] wrong =
        [
            .. from c in cases
               let thrown = Record.Exception(() => Invoke(c.Method, c.Position))
               where (thrown as ArgumentNullException)?.ParamName != c.Name
               select $"{c.Method.DeclaringType.Name}: {c.Method}, {c.Name}: {thrown?.Message ?? "accepted"}",
        ];

        Assert.True(wrong.Length == 0, string.Join('\n', wrong));
        Assert.True(cases.Count > 150, $"Only {cases.Count} parameters were found.");
    }

    private static bool IsForGeneratedCode(MemberInfo member) => member.IsDefined(typeof(System.ComponentModel.EditorBrowsableAttribute));

    private static bool RefusesNull(ParameterInfo parameter) =>
        parameter.ParameterType is { IsValueType: false, IsGenericParameter: false, IsByRef: false }
        && parameter.ParameterType != typeof(EventArgs) // Passed through to subscribers, as the event itself would.
        && Nullability.Create(parameter).WriteState == NullabilityState.NotNull;

    private static MethodInfo Close(MethodInfo method)
    {
        if (method.DeclaringType.IsGenericTypeDefinition)
        {
            var type = method.DeclaringType.MakeGenericType(Choose(method.DeclaringType.GetGenericArguments()));
            method = (MethodInfo)type.GetMemberWithSameMetadataDefinitionAs(method);
        }

        return method.IsGenericMethodDefinition ? method.MakeGenericMethod(Choose(method.GetGenericArguments())) : method;
    }

    private static Type[] Choose(Type[] parameters) => Array.ConvertAll(parameters, parameter => Candidates.First(candidate =>
        parameter.GetGenericParameterConstraints().All(constraint => constraint.IsGenericType
            ? candidate.GetInterfaces().Any(implemented => implemented.Name == constraint.Name)
            : candidate.IsAssignableTo(constraint))));

    private static void Invoke(MethodInfo method, int nullAt) => method.Invoke(
        method.IsStatic ? null : Sample(method.DeclaringType),
        BindingFlags.DoNotWrapExceptions,
        null,
        [.. method.GetParameters().Select(p => p.Position == nullAt ? null : p.HasDefaultValue ? p.DefaultValue : Sample(p.ParameterType))],
        null);

    private static object Sample(Type type) => type switch
    {
        { IsByRef: true } => null,
        _ when type == typeof(int) => 1,
        _ when type == typeof(long) => 1L,
        { Name: "IEnumerable`1" } => Array.CreateInstance(type.GenericTypeArguments[0], 0),
        { Name: "Task`1" } => Make(nameof(Completed), type),
        _ when type.IsAssignableTo(typeof(Delegate)) => DoNothing(type),
        { IsGenericType: true } when Pick(type, (object[])Make(nameof(SamplesOf), type)) is { } sample => sample,
        _ => Pick(type, ["text", new IOException(), OnError.Throw, NullLogger.Instance]) ?? Activator.CreateInstance(type),
    };

    private static object Pick(Type type, object[] samples) => samples.FirstOrDefault(type.IsInstanceOfType);

    private static object Make(string factory, Type type) => typeof(NullArgumentTests)
        .GetMethod(factory, BindingFlags.NonPublic | BindingFlags.Static).MakeGenericMethod(type.GenericTypeArguments[0])
            .Invoke(null, null);

    private static Task<T> Completed<T>() => Task.FromResult(default(T));

    private static object[] SamplesOf<T>() =>
    [
        Array.Empty<T>().AsFailable(OnError.Throw), AsyncEnumerable.Empty<T>().AsFailable(OnError.Throw), AsyncEnumerable.Empty<T>(),
        Array.Empty<T>().AsParallel(), Collector.For<T>(), Collector.For<T>().Count().Then(_ => default(T)), new Progress<T>(),
        Meta.For<T>(), new Dictionary<MemoryStream, T>(), Enumerable.Empty<T>().GetEnumerator(), EqualityComparer<T>.Default,
        Array.Empty<T>().AsFailable(OnError.Throw).InChunks(1), AsyncEnumerable.Empty<T>().AsFailable(OnError.Throw).InChunks(1),
    ];

    private static Delegate DoNothing(Type type)
    {
        var invoke = type.GetMethod("Invoke");
        return Expression.Lambda(type, Expression.Default(invoke.ReturnType), invoke.GetParameters().Select(
            p => Expression.Parameter(p.ParameterType))).Compile();
    }
}
