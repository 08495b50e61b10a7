namespace RfidPS.Readers;

/// <summary>One user's hold on a reader. The port closes when the last hold on it is let go.</summary>
internal sealed class ReaderConnection(ReaderDriver driver, Action release) : IDisposable
{
    private int isReleased;

    public ReaderDriver Driver => driver;

    public bool IsOpen => isReleased == 0 && !driver.IsRetired;

    public void Dispose()
    {
        if (Interlocked.Exchange(ref isReleased, 1) == 0)
        {
            release();
        }
    }
}
