using System.Diagnostics;

namespace RfidPS.Commands;

/// <summary>Shows progress only once work has run long enough to need it, since drawing costs more than an exchange.</summary>
internal sealed class ProgressBar(string activity, Action<ProgressRecord> write)
{
    private const int QuietMs = 500;

    private readonly Stopwatch sinceLastDrawn = new();
    private bool isShown;

    public void Show(string step, int done, int total)
    {
        if (done >= total)
        {
            if (isShown)
            {
                write(new ProgressRecord(1, activity, step) { RecordType = ProgressRecordType.Completed });
            }

            isShown = false;
            sinceLastDrawn.Reset();
        }
        else if (sinceLastDrawn.ElapsedMilliseconds >= QuietMs)
        {
            write(new ProgressRecord(1, activity, step) { PercentComplete = (int)(100L * done / total) });
            isShown = true;
            sinceLastDrawn.Restart();
        }
        else
        {
            sinceLastDrawn.Start();
        }
    }
}
