using CommunityToolkit.Mvvm.ComponentModel;
using CommunityToolkit.Mvvm.Input;

namespace Unfazed.Tests.Equality;

/// <summary>[ValueEquality] beside the MVVM Toolkit's generators, whose output it cannot see.</summary>
public partial class ObservablePropertyTests
{
    [Fact]
    public void Partial_properties_are_compared_and_printed()
    {
        Person ann = new() { Name = "Ann", Tags = ["a"], Pin = "1234" }, bob = new() { Name = "Bob" };

        Assert.Equal(2, new HashSet<Person> { ann, bob, new() { Name = "ANN", Tags = ["a"], Pin = "1234" } }.Count);
        Assert.Equal("Person { Name = Ann, Tags = [a], Pin = *** }", ann.ToString());
        Assert.Equal(["Name", "Tags", "Pin"], ann.DifferencesFrom(bob).Select(difference => difference.Path));
    }

    [Fact]
    public void Selecting_another_person_is_a_change()
    {
        var screen = new Screen { Selected = new() { Name = "Ann" } };

        Assert.PropertyChanged(screen, nameof(Screen.Selected), () => screen.Selected = new() { Name = "Bob" });
        Assert.Equal("Bob", screen.Selected.Name);
    }

    [Fact]
    public void Subscribers_and_commands_are_no_part_of_the_value()
    {
        Person bound = new() { Name = "Ann" }, idle = new() { Name = "Ann" };
        bound.PropertyChanged += (_, _) => { };
        bound.ClearCommand.Execute(null);

        Assert.True(bound == idle);
    }

    [Fact]
    public void Redacted_works_where_it_is_forwarded_to_the_property()
    {
        Assert.Equal("Form { _pin = *** }", new Form { Pin = "s3cret" }.ToString());
        Assert.False(new Form { Pin = "s3cret" } == new Form { Pin = "other" });
    }

    [ValueEquality]
    private sealed partial class Person : ObservableObject
    {
        [ObservableProperty]
        [IgnoreCase]
        public partial string Name { get; set; }

        [ObservableProperty]
        public partial List<string> Tags { get; set; }

        [ObservableProperty]
        [Redacted]
        public partial string Pin { get; set; }

        [RelayCommand]
        private void Clear() => Tags = null;
    }

    private sealed partial class Screen : ObservableObject
    {
        [ObservableProperty]
        public partial Person Selected { get; set; }
    }

    [ValueEquality]
    private sealed partial class Form : ObservableObject
    {
        [ObservableProperty]
        [property: Redacted]
        private string _pin;
    }
}
