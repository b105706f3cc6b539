namespace Unfazed.Analyzers.Guarding;

/// <summary>Lists in the model as C#.</summary>
internal static class ModelText
{
    public static string Declared(this IEnumerable<TypeParameterModel> all) => Angled(all.Select(each => each.Attributes + each.Name));

    public static string Passed(this IEnumerable<TypeParameterModel> all) => Angled(all.Select(each => each.Name));

    public static string Constraints(this IEnumerable<TypeParameterModel> all) => string.Concat(all.Select(each => each.Constraints));

    public static string Listed(this IEnumerable<string> items) => string.Join(", ", items);

    public static string TypeIn(this FallbackModel fallback, GuardModel guard) =>
        fallback.Delegate is { } name ? name + guard.TypeParameters.Concat(fallback.TypeParameters).Passed() : guard.Type;

    private static string Angled(IEnumerable<string> items) => items.Listed() is { Length: > 0 } list ? $"<{list}>" : "";
}
