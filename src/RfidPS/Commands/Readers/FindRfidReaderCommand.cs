using RfidPS.Links;
using RfidPS.Parameters;
using RfidPS.Readers;
using RfidPS.Readers.Wire;

namespace RfidPS.Commands;

/// <summary>Searches ports and bus addresses, with queries that change nothing.</summary>
[Cmdlet(VerbsCommon.Find, "RfidReader")]
[OutputType(typeof(RfidReaderInfo))]
public sealed class FindRfidReaderCommand : PortCmdlet
{
    [Parameter(Position = 0, ValueFromPipeline = true)]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(PortCompleter))]
    public string[]? Port { get; set; }

    [Parameter]
    [RangeArgument("address", 255)]
    public int[]? Address { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(ProtocolCompleter))]
    public string? Protocol { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(BaudRateCompleter))]
    public int? BaudRate { get; set; }

    private protected override void Process()
    {
        ConnectOptions options = OptionsFor(Protocol, BaudRate);
        string[] ports = Port ?? SerialLink.PortNames();
        if (ports.Length == 0)
        {
            WriteWarning("This machine lists no serial port. Plug the reader in, or name its port with -Port.");
        }

        foreach (string port in ports)
        {
            ErrorTarget = port;
            WriteObject(Search(port, options).Select(driver => new RfidReaderInfo(driver)), enumerateCollection: true);
        }
    }

    // A port with no reader on it is an answer, not an error. One that cannot be opened is an error only if it was named.
    private List<ReaderDriver> Search(string port, ConnectOptions options)
    {
        try
        {
            return SharedPort.Search(PortAddress.Parse(port), options, Address, Context);
        }
        catch (RfidException failure)
        {
            if (Port is not null && failure.Error != RfidError.ReaderTimeout)
            {
                WriteFailure(failure, endsJob: false);
            }

            WriteVerbose(failure.Message);
            return [];
        }
    }
}
