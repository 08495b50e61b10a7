using RfidPS.Readers;

namespace RfidPS.Commands;

/// <summary>Makes a reader idle until its next command.</summary>
[Cmdlet(VerbsLifecycle.Suspend, "RfidReader", SupportsShouldProcess = true)]
public sealed class SuspendRfidReaderCommand : ReaderCmdlet
{
    private protected override void Process(RfidReader reader)
    {
        reader.Family.Require(Capability.Idle);
        if (ShouldProcess(reader.ToString(), "Go idle"))
        {
            reader.Use(Context, driver => driver.Require<IIdleReader>(Capability.Idle).Idle());
        }
    }
}
