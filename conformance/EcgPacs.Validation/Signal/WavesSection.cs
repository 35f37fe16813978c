namespace EcgPacs.Validation;

/// <summary>Wave boundaries across leads against the cardiologists' labels of LUDB and the QT database.</summary>
internal sealed class WavesSection : Section
{
    private const double LargestMeanMs = 12;

    /// <summary>Each point with its CSE tolerance, and the ceilings of its deviation on ludb and qtdb, in ms.</summary>
    private static readonly (string Point, string Tolerance, double OnLudb, double OnQtdb)[] Points =
    [
        (WaveErrors.POnset, "10.2", 10.5, 26.5),
        (WaveErrors.PPeak, "", 9.6, 19),
        (WaveErrors.PEnd, "12.7", 11.5, 25),
        (WaveErrors.QrsOnset, "6.5", 7, 9.5),
        (WaveErrors.QrsEnd, "11.6", 7, 13),
        (WaveErrors.TPeak, "", 10.5, 27.5),
        (WaveErrors.TEnd, "30.6", 14, 27.5),
    ];

    public override string Name => "waves";

    public override Score Run(bool inFull)
    {
        var (ludb, qtdb) = (WaveErrors.OnLudb(WaveRecord.Ludb()), WaveErrors.OnQtdb(WaveRecord.Qtdb()));
        var table = new MarkdownTable(
            "Point", "ludb found, %", "ludb error, ms", "qtdb found, %", "qtdb error, ms", "CSE tolerance, ms");
        var figures = new List<Figure>();
        foreach (var (point, tolerance, onLudb, onQtdb) in Points)
        {
            table.Add([point, .. Cells("ludb", ludb, point, onLudb), .. Cells("qtdb", qtdb, point, onQtdb), tolerance]);
        }

        return new Score($"{table}", figures);

        string[] Cells(string database, WaveErrors errors, string point, double ceilingMs)
        {
            var (found, mean, deviation) = errors.Summary(point);
            var floor = point is WaveErrors.TPeak or WaveErrors.TEnd ? 95 : 99;
            figures.Add(Figure.AtLeast($"{database} {point} found", found, floor));
            figures.Add(Figure.AtMost($"{database} {point} mean error", Math.Abs(mean), LargestMeanMs));
            figures.Add(Figure.AtMost($"{database} {point} SD", deviation, ceilingMs));
            return [$"{found:0.0}", $"{mean:0.0} ± {deviation:0.0}"];
        }
    }
}
