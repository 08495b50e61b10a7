using RfidPS.Links;

namespace RfidPS.Simulator.Hosting;

/// <summary>Real time that jumps over a wait whenever it is told to.</summary>
internal sealed class SkippingClock(Func<bool> skips) : Clock
{
    private long skippedTicks;

    public override TimeSpan Now => Real.Now + TimeSpan.FromTicks(Interlocked.Read(ref skippedTicks));

    public override void Sleep(TimeSpan time, CancellationToken token)
    {
        bool isSkipped = time > TimeSpan.Zero && skips();
        Interlocked.Add(ref skippedTicks, isSkipped ? time.Ticks : 0);
        base.Sleep(isSkipped ? TimeSpan.Zero : time, token);
    }
}
