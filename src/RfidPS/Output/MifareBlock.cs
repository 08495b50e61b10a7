using RfidPS.Cards;

namespace RfidPS;

/// <summary>A block of a MIFARE Classic card, as the card returned it.</summary>
public sealed class MifareBlock : IAboutCard
{
    private readonly RfidCardReference card;

    internal MifareBlock(RfidCardReference card, int block, byte[] data) => (this.card, Block, Data) = (card, block, data);

    public string Uid => card.Identity!.Uid;

    public int Sector => ClassicLayout.SectorOf(Block);

    public int Block { get; }

    public byte[] Data { get; }

    public string Hex => HexText.Format(Data);

    /// <summary>The block as UTF-8 text, if that is what it holds.</summary>
    public string? Text => IsTrailer ? null : BlockText.Read(Data);

    public bool IsTrailer => ClassicLayout.IsTrailer(Block);

    public RfidReader Reader => card.Reader!;

    RfidCardReference IAboutCard.Subject => card;
}
