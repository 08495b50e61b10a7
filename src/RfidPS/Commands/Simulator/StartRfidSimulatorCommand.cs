using RfidPS.Simulator;
using RfidPS.Simulator.Hosting;

namespace RfidPS.Commands;

/// <summary>Serves simulated readers on a port. Several given together share it, as on an RS-485 bus.</summary>
[Cmdlet(VerbsLifecycle.Start, "RfidSimulator")]
[OutputType(typeof(RfidSimulatorServer))]
public sealed class StartRfidSimulatorCommand : RfidCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public RfidSimulator[] Simulator { get; set; } = [];

    [Parameter]
    public SwitchParameter Tcp { get; set; }

    [Parameter]
    public SwitchParameter LocalEcho { get; set; }

    [Parameter]
    public SwitchParameter WireTime { get; set; }

    private protected override void Process()
    {
        var server = new RfidSimulatorServer(new SimulatedLine(Simulator, LocalEcho, WireTime), Tcp);
        RunspaceResources.Current.Servers.RemoveAll(other => !other.IsRunning);
        RunspaceResources.Current.Servers.Add(server);
        WriteObject(server);
    }
}
