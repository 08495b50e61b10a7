using System.Diagnostics;

namespace RfidPS.Links;

/// <summary>Time as a link sees it. Tests replace it, so that a timeout costs nothing.</summary>
internal class Clock
{
    private readonly Stopwatch elapsed = Stopwatch.StartNew();

    public static Clock Real { get; } = new();

    public virtual TimeSpan Now => elapsed.Elapsed;

    public virtual void Sleep(TimeSpan time, CancellationToken token)
    {
        if (time > TimeSpan.Zero)
        {
            token.WaitHandle.WaitOne((int)Math.Ceiling(time.TotalMilliseconds));
        }

        token.ThrowIfCancellationRequested();
    }
}
