using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace EcgPacs.Formats;

/// <summary>Whole numbers that were written as text, with commas or white space between them.</summary>
internal sealed class SampleText
{
    /// <summary>The customary mark of a missing sample, which also stands for nothing between two commas.</summary>
    public const int Missing = short.MinValue;

    private const int ChunkBits = 14;
    private const int ChunkLength = 1 << ChunkBits;

    /// <summary>One array that doubled as it grew would take three times the memory.</summary>
    private readonly List<int[]> chunks = [];

    private int[] chunk = [];
    private int used;
    private long magnitude;
    private int sign;
    private bool hasDigits;
    private bool isAfterComma;

    public int Count { get; private set; }

    /// <summary>How many numbers the first line holds; 0 if no line has ended.</summary>
    public int FirstLineCount { get; private set; }

    public int this[int index] => chunks[index >> ChunkBits][index & (ChunkLength - 1)];

    /// <summary>Takes the next piece of the text, which may end within a number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Append(ReadOnlySpan<char> text)
    {
        foreach (var character in text)
        {
            if (char.IsAsciiDigit(character))
            {
                magnitude = magnitude * 10 + (character - '0');
                hasDigits = true;
                if (magnitude > int.MaxValue)
                {
                    throw NotANumber();
                }
            }
            else if (character is '-' or '+' && sign == 0 && !hasDigits)
            {
                sign = character == '-' ? -1 : 1;
            }
            else
            {
                Separate(character);
            }
        }
    }

    /// <summary>Ends the number that the text may have ended with.</summary>
    public void Finish() => Separate(' ');

    /// <summary>Converts the numbers from one on, until the output is full.</summary>
    public void CopyTo(int first, Calibration calibration, Span<float> microvolts)
    {
        while (microvolts.Length > 0)
        {
            var stored = chunks[first >> ChunkBits].AsSpan(first & (ChunkLength - 1));
            var length = Math.Min(stored.Length, microvolts.Length);
            calibration.Convert(stored, microvolts[..length]);
            microvolts = microvolts[length..];
            first += length;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Separate(char separator)
    {
        if ((separator != ',' && !char.IsWhiteSpace(separator)) || (sign != 0 && !hasDigits))
        {
            throw NotANumber();
        }

        if (hasDigits)
        {
            Add((int)(sign < 0 ? -magnitude : magnitude));
            magnitude = 0;
            sign = 0;
            hasDigits = false;
            isAfterComma = false;
        }
        else if (separator == ',' && isAfterComma)
        {
            Add(Missing);
        }

        isAfterComma |= separator == ',';
        if (separator == '\n' && FirstLineCount == 0)
        {
            FirstLineCount = Count;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int number)
    {
        if (used == chunk.Length)
        {
            Grow();
        }

        chunk[used++] = number;
        Count++;
    }

    /// <summary>The first chunk starts small, since a file may hold many short lists.</summary>
    private void Grow()
    {
        if (chunk.Length == ChunkLength)
        {
            chunk = new int[ChunkLength];
            used = 0;
        }
        else
        {
            Array.Resize(ref chunk, Math.Max(4, 2 * chunk.Length));
            chunks.Clear();
        }

        chunks.Add(chunk);
    }

    private InvalidDataException NotANumber() =>
        new(Invariant($"Value {Count + 1} of a waveform is not a whole number of 32 bits."));
}
