using EcgPacs.Sdk;
using EcgPacs.Signal;

namespace EcgPacs.Plugins.Arrhythmia;

/// <summary>Places a time in the exercise test, if the recording is one.</summary>
internal sealed class TestTimes(AnalysisContext context)
{
    private readonly Timeline? timeline = context.Rhythm.Phases is null ? null : new Timeline(context);
    private readonly TestClock clock = new(context);

    public bool HasPhases => timeline is not null;

    public StageKind? PhaseAt(double seconds) => timeline?.KindAt(seconds);

    public string Describe(double seconds) => clock.Describe(seconds);

    /// <summary>Such as "at 2:55 of stage 3".</summary>
    public string When(double seconds) => $"at {Describe(seconds)}";
}
