using RfidPS.Cards;
using RfidPS.Links;
using RfidPS.Simulator.Hosting;

namespace RfidPS.Simulator;

/// <summary>Simulated readers on a port that any program can open. Disposing of it is like unplugging them.</summary>
public sealed class RfidSimulatorServer : IDisposable
{
    private readonly SimulatedLine line;
    private readonly IEndpoint endpoint;
    private readonly Thread serving;
    private volatile bool isStopping;

    internal RfidSimulatorServer(SimulatedLine line, bool overTcp)
    {
        this.line = line;
        line.PlugIn();
        endpoint = overTcp || !Libc.IsAvailable ? new LoopbackServer() : new PseudoTerminal();
        serving = new Thread(Serve) { IsBackground = true, Name = $"RfidPS simulator on {Port}" };
        serving.Start();
    }

    public string Port => endpoint.Port;

    public bool IsRunning => serving.IsAlive;

    public void Dispose()
    {
        isStopping = true;
        serving.Join();
    }

    public override string ToString() => Port;

    private void Serve()
    {
        using IEndpoint port = endpoint;
        var buffer = new byte[1024];
        while (!isStopping && !line.IsUnplugged)
        {
            int count = port.Read(buffer, line.QuietFor(Clock.Real.Now));
            int? rate = port.HostBaudRate;
            if (count > 0)
            {
                line.Receive(buffer.Slice(0, count), rate, Clock.Real.Now);
            }

            while (line.Take(rate, Clock.Real.Now) is { } bytes)
            {
                port.Write(bytes);
            }
        }
    }
}
