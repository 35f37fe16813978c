using CsCheck;

namespace EcgPacs.Plugins.Tests;

internal static class Sampling
{
    /// <summary>Each sample runs the whole chain, so there are few, and the same on every run.</summary>
    public static IEnumerable<T> Few<T>(this Gen<T> generator)
    {
        var random = new PCG(1, 2);
        return Enumerable.Range(0, 3).Select(_ => generator.Generate(random, null, out Size _));
    }
}
