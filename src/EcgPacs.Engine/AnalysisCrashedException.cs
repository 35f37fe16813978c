namespace EcgPacs.Engine;

/// <summary>The study has no result at all: no worker could start, or one died while it read the study.</summary>
public sealed class AnalysisCrashedException(string message) : Exception(message);
