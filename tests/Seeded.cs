using CsCheck;

namespace EcgPacs;

internal static class Seeded
{
    /// <summary>Checks the same cases in every run. CsCheck's seed fixes only its first draw, so that holds them all.</summary>
    public static void Check<T>(this Gen<T> cases, int count, Action<T> check) =>
        cases.Array[count].Sample(all => Assert.All(all, check), seed: "0000000000aa", iter: 1, threads: 1);
}
