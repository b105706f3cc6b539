using System.Reflection;
using System.Runtime.CompilerServices;
using Form = Unfazed.Analyzers.Tests.RandomFamily.Form;

namespace Unfazed.Analyzers.Tests;

/// <summary>On scalar members, a marked type sees exactly the state that the same declaration sees as a plain record.</summary>
public class RecordTwinTests
{
    private const int FamiliesPerCase = 40;

    private static readonly Dictionary<Type, object?[]> Values = new()
    {
        [typeof(int)] = [1, 2, 0],
        [typeof(string)] = ["a", "b", null],
        [typeof(double)] = [0.0, double.NaN, -0.0],
        [typeof(DayOfWeek)] = [DayOfWeek.Monday, DayOfWeek.Friday, default(DayOfWeek)],
        [typeof(long?)] = [1L, 2L, null],
    };

    /// <summary>Set TWIN_CASES for a longer run.</summary>
    public static TheoryData<int> Cases =>
        [.. Enumerable.Range(0, int.TryParse(Environment.GetEnvironmentVariable("TWIN_CASES"), out int count) ? count : 3)];

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task Random_declarations_compare_as_their_unmarked_twins(int number)
    {
        Dictionary<int, RandomFamily> families =
            Enumerable.Range(number * FamiliesPerCase, FamiliesPerCase).ToDictionary(seed => seed, seed => new RandomFamily(seed));
        IEnumerable<string> namespaces =
            from family in families
            from form in Enum.GetValues<Form>()
            select $"namespace {form}{family.Key} {{\n{family.Value.Write(form)}}}\n";
        GeneratorRun run = GeneratorRun.Of<ValueEqualityGenerator>(
            "#nullable disable\ninterface INamed { int Id { get; } }\n" + string.Concat(namespaces));
        Assembly assembly = run.Load();

        Assert.Empty(await run.AnalyzeAsync(new ValueEqualityAnalyzer()));
        Assert.Empty(run.GeneratedCodeDiagnostics);
        foreach ((int seed, RandomFamily family) in families)
        {
            foreach (string name in family.TypeNames)
            {
                Type Find(Form form) => assembly.GetType($"{form}{seed}.{name}", throwOnError: true) is { IsGenericType: true } open
                    ? open.MakeGenericType(seed % 2 == 0 ? typeof(string) : typeof(int))
                    : assembly.GetType($"{form}{seed}.{name}")!;

                CheckTwins(Find(Form.PlainRecords), Find(Form.MarkedRecords), seed, family.Write(Form.MarkedRecords), checksText: true);
                CheckTwins(Find(Form.PlainRecords), Find(Form.MarkedClasses), seed, family.Write(Form.MarkedClasses), checksText: false);
            }
        }
    }

    // Each field in turn takes each value, while the others stay as they are.
    private static void CheckTwins(Type plain, Type marked, int seed, string source, bool checksText)
    {
        var random = new Random(seed);
        Dictionary<string, int> state = Fields(plain).Keys.ToDictionary(field => field, _ => random.Next(3));
        foreach ((string field, int choice) in state.Keys.SelectMany(field => Enumerable.Range(0, 3).Select(choice => (field, choice))))
        {
            Dictionary<string, int> changed = new(state) { [field] = choice };
            (object x, object y) = (Create(marked, state), Create(marked, changed));
            bool expected = Create(plain, state).Equals(Create(plain, changed));
            string place = $"{field} of {marked}, in:\n{source}";

            Assert.True(x.Equals(y) == expected, $"Equals is not {expected} for {place}");
            Assert.True(!expected || x.GetHashCode() == y.GetHashCode(), $"The hashes differ for {place}");
            Assert.True(
                x is not IComparedMembers left || (left.DifferencesFrom((IComparedMembers)y).Count == 0) == expected,
                $"The differences disagree for {place}");
            if (checksText && Printed(Create(plain, changed)) is { } shown)
            {
                Assert.True(Printed(y)?.All(shown.Contains) == true, $"The text shows more than a record's for {place}");
            }
        }
    }

    private static string[]? Printed(object value)
    {
        try
        {
            return value.ToString()!.Replace("= null", "= ").Split([',', '{', '}'], StringSplitOptions.TrimEntries);
        }
        catch (InvalidOperationException)
        {
            return null;
        }
    }

    private static object Create(Type type, Dictionary<string, int> state)
    {
        object value = RuntimeHelpers.GetUninitializedObject(type);
        foreach ((string name, FieldInfo field) in Fields(type))
        {
            field.SetValue(value, Values[field.FieldType][state[name]]);
        }

        return value;
    }

    private static Dictionary<string, FieldInfo> Fields(Type? type) => type is null
        ? []
        : type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly)
            .Select(field => KeyValuePair.Create($"{type.Name}.{field.Name}", field))
            .Concat(Fields(type.BaseType))
            .ToDictionary();
}
