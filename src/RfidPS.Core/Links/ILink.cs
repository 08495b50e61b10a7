namespace RfidPS.Links;

/// <summary>Bytes in and out. Every fault is a PortUnavailable error.</summary>
internal interface ILink : IDisposable
{
    string Name { get; }

    Clock Clock { get; }

    /// <summary>Null where the rate is out of our hands, as on a serial device server.</summary>
    int? BaudRate { get; }

    /// <summary>False if the port cannot run at this rate; it then keeps the old one.</summary>
    bool TrySetBaudRate(int rate);

    void Write(byte[] bytes);

    /// <summary>Waits for bytes and returns as soon as there are any. Zero means that none came in time.</summary>
    int Read(byte[] buffer, TimeSpan timeout);
}
