using System.Text;

namespace Unfazed.Analyzers.Tests;

/// <summary>A random chain of one to three types with scalar members, which can be written as records or classes, marked or not.</summary>
internal sealed class RandomFamily
{
    private static readonly string[] Scalars = ["int", "string", "double", "DayOfWeek", "long?"];

    // $ is the member's name, # its type and ~ an accessibility. The masking getters give the same value whatever is stored.
    private static readonly string[] Declarations =
    [
        "~ # $;",
        "~ readonly # $;",
        "~ # $ { get; init; }",
        "~ # $ { get; }",
        "~ # $ { get => field; set; }",
        "~ # $ { get => default; set => field = value; }",
        "~ # $ { get { return object.Equals(field, default(#)) ? throw new InvalidOperationException() : field; } set; }",
        "~ partial # $ { get; set; } ~ partial # $ { get => field; set => field = value; }",
        "~ partial # $ { get; set; } ~ partial # $ { get => default; set => field = value; }",
        "~ partial # $ { get; } ~ partial # $ { get => field; }",
        "private # _$; ~ partial # $ { get; set; } ~ partial # $ { get => _$; set => _$ = value; }",
        "private # _$; ~ # $ => _$;",
        "static # $ { get; set; }",
    ];

    private static readonly string[] Virtuals =
        ["# $ { get; set; }", "# $ { get => default; set => field = value; }", "# $ { get => default; set { } }"];

    private static readonly string[] Overrides = [.. Virtuals, "# $ { get => default; set => base.$ = value; }"];

    private readonly Random _random;
    private readonly List<(string Name, string Type, string Access)> _virtuals = [];
    private readonly List<(bool IsMarked, string Parameter, string Body)> _levels = [];
    private readonly bool _isStruct;
    private readonly bool _isSealed;
    private readonly string _typeParameters;
    private int _names;

    public RandomFamily(int seed)
    {
        _random = new(seed);
        _isStruct = _random.Next(5) == 0;
        _isSealed = !_isStruct && _random.Next(2) == 0;
        _typeParameters = _random.Next(4) == 0 ? "<T>" : "";
        int depth = _isStruct ? 1 : _random.Next(1, 4);
        int surelyMarked = _random.Next(depth);
        for (int level = 0; level < depth; level++)
        {
            string parameter = level == depth - 1 && _random.Next(3) == 0 ? $"{Scalar()} P" : "";
            _levels.Add((level == surelyMarked || _random.Next(2) == 0, parameter, Body(level == depth - 1 && (_isSealed || _isStruct))));
        }
    }

    public enum Form
    {
        PlainRecords,
        MarkedRecords,
        MarkedClasses,
    }

    public IEnumerable<string> TypeNames => _levels.Select((_, level) => $"L{level}{(_typeParameters.Length == 0 ? "" : "`1")}");

    public string Write(Form form)
    {
        var code = new StringBuilder();
        foreach ((int level, (bool isMarked, string parameter, string body)) in _levels.Index())
        {
            bool isClass = form == Form.MarkedClasses;
            string keyword = _isStruct ? (isClass ? "struct" : "record struct") : (isClass ? "class" : "record");
            code.Append(isClass || (isMarked && form == Form.MarkedRecords) ? "[ValueEquality] " : "")
                .Append(_isSealed && level == _levels.Count - 1 ? "sealed " : "")
                .Append("partial " + keyword + " L" + level + _typeParameters)
                .Append(parameter.Length == 0 || isClass ? "" : "(" + parameter + ")")
                .Append(level == 0 ? " : " : " : L" + (level - 1) + _typeParameters + ", ")
                .Append("INamed { ")
                .Append(parameter.Length > 0 && isClass ? "public " + parameter + " { get; init; } " : "")
                .AppendLine(body + "}");
        }

        return code.ToString();
    }

    private string Pick(params string[] choices) => choices[_random.Next(choices.Length)];

    private string Scalar() => _typeParameters.Length > 0 && _random.Next(3) == 0 ? "T" : Pick(Scalars);

    private string Body(bool isFinal)
    {
        var body = new StringBuilder(Pick("int INamed.Id { get; } ", "int INamed.Id => 0; "));
        void Add(string pattern, string name, string type, string access) =>
            body.Append(pattern.Replace("$", name).Replace("#", type).Replace("~", access)).Append(' ');

        foreach ((string name, string type, string access) in _virtuals.Where(_ => _random.Next(3) > 0).ToList())
        {
            bool hides = _random.Next(5) == 0;
            Add(hides ? "~ new # $ { get; set; }" : "~ override " + Pick(Overrides), name, type, access);
            _virtuals.RemoveAll(member => hides && member.Name == name);
        }

        for (int count = _random.Next(1, 4); count > 0; count--)
        {
            string name = "M" + _names++;
            string type = Scalar();
            if (!isFinal && _random.Next(3) == 0)
            {
                _virtuals.Add((name, type, Pick("public", "protected")));
                Add("~ virtual " + Pick(Virtuals), name, type, _virtuals[^1].Access);
            }
            else
            {
                Add(Pick(Declarations), name, type, Pick("public", "public", "internal", "private"));
            }
        }

        return body.ToString();
    }
}
