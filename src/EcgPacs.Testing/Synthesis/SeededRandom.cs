namespace EcgPacs.Testing;

/// <summary>
/// SplitMix64, with a stream for each name. <see cref="Random"/> may change its sequence between .NET versions,
/// and a vendor's tests must not.
/// </summary>
internal sealed class SeededRandom(int seed, string stream)
{
    private ulong state = Mix(stream.Aggregate(Mix((ulong)seed), (hash, letter) => Mix(hash + letter)));

    /// <summary>Uniform from 0 up to 1.</summary>
    public double NextFraction() => (Next() >> 11) / (double)(1UL << 53);

    /// <summary>Uniform from −1 up to 1.</summary>
    public double NextSigned() => 2 * NextFraction() - 1;

    /// <summary>Nearly normal with variance 1: the sum of four uniform numbers.</summary>
    public float NextNormal()
    {
        const float Mean = 2 * 65535, Deviation = 37837.2f;
        var bits = Next();
        var sum = (int)((bits & 0xFFFF) + ((bits >> 16) & 0xFFFF) + ((bits >> 32) & 0xFFFF) + (bits >> 48));
        return (sum - Mean) * (1 / Deviation);
    }

    private ulong Next() => Mix(state += 0x9E3779B97F4A7C15);

    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
