using RfidPS.Cards;
using RfidPS.Readers;

namespace RfidPS.Operations;

/// <summary>Reads and writes the blocks of an ISO 15693 tag, whose block size is learned from the tag.</summary>
internal sealed class Iso15693Blocks(CardSession session)
{
    private readonly IIso15693Reader reader = session.Reader.Require<IIso15693Reader>(Capability.Iso15693);

    public byte[] Read(int block) => (block > byte.MaxValue ? null : session.Read(() => reader.ReadBlock(session.Card, block))) ?? throw new RfidException(
        RfidError.WrongCardType, $"Card {session.Card.Uid} has no block {block}, or protects it. Name only blocks that the card has.");

    public void Write(int firstBlock, byte[] data)
    {
        int size = Read(firstBlock).Length;
        if (data.Length == 0 || data.Length % size != 0)
        {
            throw new RfidException(
                RfidError.InvalidArgument, $"The data is {data.Length} bytes, but card {session.Card.Uid} has blocks of {size}, which are written whole. Nothing was written.");
        }

        int count = data.Length / size;
        if (count > 1)
        {
            Read(firstBlock + count - 1);
        }

        new UnitWriter(session, "block", (block, bytes) => reader.WriteBlock(session.Card, block, bytes), block => reader.ReadBlock(session.Card, block))
            .Write(Enumerable.Range(0, count).ToDictionary(i => firstBlock + i, i => data.Slice(i * size, size)));
    }
}
