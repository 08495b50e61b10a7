using RfidPS.Links;
using RfidPS.Parameters;
using RfidPS.Readers;
using RfidPS.Readers.Wire;
using RfidPS.Simulator;
using RfidPS.Simulator.Hosting;

namespace RfidPS.Commands;

/// <summary>Opens a port, finds the reader on it, and makes it the default.</summary>
[Cmdlet(VerbsCommunications.Connect, "RfidReader", DefaultParameterSetName = "Port")]
[OutputType(typeof(RfidReader))]
public sealed class ConnectRfidReaderCommand : RfidCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ParameterSetName = "Port", ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [PortArgument]
    [ArgumentCompleter(typeof(PortCompleter))]
    public string Port { get; set; } = "";

    [Parameter(Mandatory = true, ParameterSetName = "Simulator", ValueFromPipeline = true)]
    public RfidSimulator? Simulator { get; set; }

    [Parameter(ValueFromPipelineByPropertyName = true)]
    [ArgumentCompleter(typeof(ProtocolCompleter))]
    public string? Protocol { get; set; }

    [Parameter(ValueFromPipelineByPropertyName = true)]
    [ArgumentCompleter(typeof(BaudRateCompleter))]
    public int? BaudRate { get; set; }

    [Parameter(ValueFromPipelineByPropertyName = true)]
    public byte? Address { get; set; }

    [Parameter]
    [ValidateRange(1, 600_000)]
    public int? TimeoutMs { get; set; }

    [Parameter]
    [ValidateRange(0, 60_000)]
    public int? CommandGapMs { get; set; }

    [Parameter]
    public SwitchParameter LocalEcho { get; set; }

    private protected override void Process()
    {
        string? protocol = Protocol ?? Simulator?.Protocol;
        var options = new ConnectOptions
        {
            Family = string.IsNullOrEmpty(protocol) ? null : ReaderFamilies.Named(protocol!),
            BaudRate = BaudRate ?? Simulator?.BaudRate,
            Address = Address,
            TimeoutMs = TimeoutMs,
            CommandGapMs = CommandGapMs ?? (Simulator is null ? null : 0),
            LocalEcho = LocalEcho,
        };
        options.Validate();
        PortAddress port = Simulator is null ? PortAddress.Parse(Port) : SimulatorLink.AddressOf(new SimulatedLine([Simulator], LocalEcho));
        ErrorTarget = port.Name;
        WriteObject(RunspaceResources.Current.Add(SharedPort.Connect(port, options, Context)));
    }
}
