using EcgPacs.Plugins.Exercise;
using EcgPacs.Sdk;
using EcgPacs.Signal;
using EcgPacs.Testing;

namespace EcgPacs.Plugins.Tests.Exercise;

/// <summary>Exercise lasts from 40 to 360 s.</summary>
public class ExerciseAlertTests
{
    private static readonly SimulatedTest Test = Simulator.Run(ShortTests.Normal with { Leads = ["V5"], Tones = [] });
    private static readonly Rhythm Rhythm = RhythmAnalyzer.Analyze(Test.Recording, Test.Clinical);

    [Theory]
    [InlineData(150, 180, 120, null)]
    [InlineData(125, 180, 110, null)]
    [InlineData(180, 160, 120, null)]
    [InlineData(250, 250, 120, null)]
    [InlineData(150, 90, 120, "Exertional hypotension: the pressure fell to 90/50 mmHg at 2:10 of stage 2, under")]
    [InlineData(115, 180, 120, "Exertional hypotension: the pressure fell to 115/50 mmHg")]
    [InlineData(128, 125, 120, "Exertional hypotension: the pressure fell to 125/50 mmHg")]
    [InlineData(180, 159, 120, "Exertional hypotension: the pressure fell from 180/50 mmHg to 159/50 mmHg")]
    [InlineData(150, 180, 85, "Hypotension: the pressure fell to 85/50 mmHg at 1:40 of recovery")]
    [InlineData(200, 251, 120, "Hypertension: the pressure reached 251/50 mmHg")]
    public void Judges_the_systolic_pressure(double early, double late, double inRecovery, string? alert)
    {
        var result = Run(Test.Clinical with
        {
            Pressures = [new(-60, 130, 80), new(150, early, 50), new(350, late, 50), new(460, inRecovery, 50)],
        });

        Assert.Equal(alert is null ? 0 : 1, Alerts(result).Count);
        Assert.All(Alerts(result), finding => Assert.StartsWith(alert, finding.Text));
    }

    [Theory]
    [InlineData(115, Angina.NonLimiting, "")]
    [InlineData(116, Angina.None, "hypertension")]
    [InlineData(80, Angina.Limiting, "angina")]
    public void Judges_the_diastolic_pressure_and_angina(double diastolic, Angina angina, string ids)
    {
        var result = Run(Test.Clinical with { Pressures = [new(300, 200, diastolic)], Angina = angina });

        Assert.Equal(ids, Ids(result));
    }

    [Theory]
    [InlineData(true, "exertional-hypotension angina")]
    [InlineData(false, "hypotension angina")]
    public void Alerts_need_no_rise_in_heart_rate(bool hasStages, string ids)
    {
        var clinical = Test.Clinical with
        {
            Stages = hasStages ? Test.Clinical.Stages : [],
            Pressures = [new(10, 130, 80), new(200, 90, 50)],
            Angina = Angina.Limiting,
        };

        Assert.Equal(ids, Ids(Run(clinical, Rhythm with { Phases = null })));
    }

    [Theory]
    [InlineData(350, 85, "exertional-hypotension")]
    [InlineData(350, 95, "")]
    [InlineData(460, 80, "hypotension")]
    [InlineData(460, 88, "")]
    public void A_very_low_pressure_needs_no_resting_reading(double seconds, double systolic, string ids) =>
        Assert.Equal(ids, Ids(Run(Test.Clinical with { Pressures = [new(seconds, systolic, 40)] })));

    [Fact]
    public void With_no_course_a_fall_from_the_top_may_be_recovery()
    {
        var clinical = new ClinicalData { Pressures = [new(10, 130, 80), new(200, 180, 80), new(400, 120, 80)] };

        Assert.False(Run(clinical, Rhythm with { Phases = null }).IsApplicable);
    }

    private static List<Finding> Alerts(AnalysisResult result) =>
        [.. result.Findings.Where(finding => finding.Severity == Severity.Abnormal)];

    private static string Ids(AnalysisResult result) => string.Join(' ', Alerts(result).Select(finding => finding.Id));

    private static AnalysisResult Run(ClinicalData clinical, Rhythm? rhythm = null) =>
        PluginTest.Run(new ExercisePlugin(), Test.Recording, clinical, new() { Rhythm = rhythm ?? Rhythm });
}
