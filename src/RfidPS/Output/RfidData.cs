using RfidPS.Cards;

namespace RfidPS;

/// <summary>Bytes from a reader's memory, or a card's answer to a raw frame.</summary>
public sealed class RfidData
{
    internal RfidData(byte[] data) => Data = data;

    public byte[] Data { get; }

    public string Hex => HexText.Format(Data);
}
