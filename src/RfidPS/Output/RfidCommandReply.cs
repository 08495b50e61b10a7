using RfidPS.Cards;
using RfidPS.Readers;

namespace RfidPS;

/// <summary>A reader's reply to a raw command.</summary>
public sealed class RfidCommandReply
{
    private readonly RawReply reply;

    internal RfidCommandReply(RawReply reply) => this.reply = reply;

    /// <summary>Zero is success on every family.</summary>
    public int Status => reply.Status;

    public byte[] Data => reply.Data;

    public string Hex => HexText.Format(Data);
}
