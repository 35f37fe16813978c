namespace EcgPacs.Workflow.Telemetry;

/// <summary>Sites filter their logs by these names, so they stay the same wherever the code moves.</summary>
internal static class LogCategories
{
    public const string AnalysisQueue = "EcgPacs.Server.AnalysisQueue";
    public const string ArchiveWatch = "EcgPacs.Server.ArchiveWatch";
    public const string DeliveryQueue = "EcgPacs.Server.DeliveryQueue";
    public const string DicomIntake = "EcgPacs.Server.DicomIntake";
    public const string Import = "EcgPacs.Server.Import";
    public const string MessageIntake = "EcgPacs.Server.MessageIntake";
    public const string ObjectIntake = "EcgPacs.Server.ObjectIntake";
    public const string Retention = "EcgPacs.Server.Retention";
    public const string Service = "EcgPacs.Server.Service";
    public const string StudyReview = "EcgPacs.Server.StudyReview";
    public const string AccessLinks = "EcgPacs.Server.Web.AccessLinks";
    public const string SignOn = "EcgPacs.Server.Web.SignOn";
}
