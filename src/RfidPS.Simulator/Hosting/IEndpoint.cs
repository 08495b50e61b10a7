namespace RfidPS.Simulator.Hosting;

/// <summary>The reader's end of a port that a host can open.</summary>
internal interface IEndpoint : IDisposable
{
    string Port { get; }

    /// <summary>The rate that the host has set, where there is such a thing.</summary>
    int? HostBaudRate { get; }

    int Read(byte[] buffer, TimeSpan timeout);

    void Write(byte[] bytes);
}
