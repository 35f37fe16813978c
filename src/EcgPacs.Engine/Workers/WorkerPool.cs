using System.Collections.Concurrent;

namespace EcgPacs.Engine.Workers;

/// <summary>Lends out workers, the warmest first. A second process starts only when the first is busy.</summary>
internal sealed class WorkerPool(AnalyzerOptions options) : IAsyncDisposable
{
    private readonly int size = options.Workers;
    private readonly SemaphoreSlim free = new(options.Workers);
    private readonly ConcurrentStack<Worker> idle = [];
    private int isDisposed;

    public async Task<T> UseAsync<T>(Func<Worker, Task<T>> job, CancellationToken cancellation)
    {
        ObjectDisposedException.ThrowIf(isDisposed != 0, this);
        await free.WaitAsync(cancellation);
        var worker = idle.TryPop(out var warm) ? warm : new Worker(options);
        try
        {
            return await job(worker);
        }
        finally
        {
            idle.Push(worker);
            free.Release();
        }
    }

    /// <summary>Waits for the running jobs, then ends every process.</summary>
    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref isDisposed, 1) != 0)
        {
            return;
        }

        for (var place = 0; place < size; place++)
        {
            await free.WaitAsync();
        }

        await Task.WhenAll(idle.Select(worker => worker.DisposeAsync().AsTask()));
        free.Dispose();
    }
}
