namespace RfidPS.Readers.Wire;

/// <summary>A family of readers on a byte stream, and how to recognise one.</summary>
internal abstract class WireFamily : ReaderFamily
{
    public abstract IFrameCodec Codec { get; }

    public abstract int FactoryBaudRate { get; }

    /// <summary>The least time between the starts of two commands.</summary>
    public virtual TimeSpan DefaultGap => TimeSpan.Zero;

    /// <summary>A query that changes nothing on a reader of any family. Address 0 asks whoever is there.</summary>
    public abstract Command Probe(byte address);

    /// <summary>The address of the reader that sent this reply to the probe.</summary>
    public virtual byte AddressOf(Frame probeReply) => probeReply.Header.Address;

    /// <summary>Builds the driver of a reader that has answered the probe.</summary>
    public abstract WireDriver Attach(Channel channel, Frame probeReply);
}
