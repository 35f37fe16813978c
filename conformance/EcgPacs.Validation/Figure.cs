namespace EcgPacs.Validation;

/// <summary>A measured figure and the limit that it must keep. A figure that is not a number never keeps it.</summary>
internal sealed record Figure(string Name, double Value, double Limit, bool IsFloor)
{
    public bool Holds => IsFloor ? Value >= Limit : Value <= Limit;

    public static Figure AtLeast(string name, double value, double floor) => new(name, value, floor, IsFloor: true);

    public static Figure AtMost(string name, double value, double ceiling) => new(name, value, ceiling, IsFloor: false);

    public override string ToString() =>
        $"{Name} is {Value:0.###}, and must be at {(IsFloor ? "least" : "most")} {Limit}";
}
