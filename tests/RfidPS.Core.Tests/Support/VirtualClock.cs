using RfidPS.Links;

namespace RfidPS.Tests;

internal sealed class VirtualClock : Clock
{
    private TimeSpan now;

    public override TimeSpan Now => now;

    public override void Sleep(TimeSpan time, CancellationToken token)
    {
        token.ThrowIfCancellationRequested();
        now += time > TimeSpan.Zero ? time : TimeSpan.Zero;
    }
}
