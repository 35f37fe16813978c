namespace EcgPacs.Engine.Workers;

/// <summary>A request left its worker process unfit for use. The message says what the code in it did.</summary>
internal sealed class WorkerFaultException(string message, bool isTimeOut = false) : Exception(message)
{
    public bool IsTimeOut { get; } = isTimeOut;
}
