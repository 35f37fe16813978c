using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using EcgPacs.Sdk;

namespace EcgPacs.Benchmarks;

/// <summary>SciPy's zero-phase filter, the yardstick of every row.</summary>
internal static class Baseline
{
    private const string DebianPython = "/usr/bin/python3";

    /// <summary>
    /// Its CPU seconds for as many samples as a recording has; null if there is no Python with SciPy.
    /// </summary>
    public static double? Seconds(Recording recording)
    {
        int[] sizes = [recording.Leads.Count, recording.Segments[0].SampleCount, (int)recording.SamplingRateHz];
        string[] arguments =
        [
            Path.Combine(AppContext.BaseDirectory, "baseline.py"),
            .. sizes.Select(size => size.ToString(CultureInfo.InvariantCulture)),
        ];
        var program = File.Exists(DebianPython) ? DebianPython : "python";
        try
        {
            using var python =
                Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
            var output = python.StandardOutput.ReadToEnd();
            return double.TryParse(output, CultureInfo.InvariantCulture, out var seconds) ? seconds : null;
        }
        catch (Win32Exception)
        {
            return null;
        }
    }
}
