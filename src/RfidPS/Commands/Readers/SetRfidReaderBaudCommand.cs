using RfidPS.Parameters;

namespace RfidPS.Commands;

/// <summary>Changes a reader's baud rate, follows it there and confirms it.</summary>
[Cmdlet(VerbsCommon.Set, "RfidReaderBaud", SupportsShouldProcess = true)]
public sealed class SetRfidReaderBaudCommand : ReaderCmdlet
{
    [Parameter(Mandatory = true, Position = 0)]
    [ArgumentCompleter(typeof(BaudRateCompleter))]
    public int BaudRate { get; set; }

    private protected override void Process(RfidReader reader)
    {
        reader.Family.RequireBaudRate(BaudRate);
        if (ShouldProcess(reader.ToString(), $"Set the baud rate to {BaudRate}"))
        {
            reader.Use(Context, driver => driver.SetBaudRate(BaudRate));
        }
    }
}
