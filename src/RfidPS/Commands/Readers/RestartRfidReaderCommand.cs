namespace RfidPS.Commands;

/// <summary>Restarts a reader and waits until it answers again.</summary>
[Cmdlet(VerbsLifecycle.Restart, "RfidReader", SupportsShouldProcess = true)]
public sealed class RestartRfidReaderCommand : ReaderCmdlet
{
    private protected override void Process(RfidReader reader)
    {
        if (ShouldProcess(reader.ToString(), "Restart"))
        {
            reader.Use(Context, driver => driver.Restart());
        }
    }
}
