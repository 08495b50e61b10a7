namespace RfidPS.Cards;

/// <summary>The memory of a MIFARE Classic card, in which any byte may be unknown.</summary>
internal sealed class CardImage(CardType type)
{
    private readonly byte?[] memory = new byte?[ClassicLayout.BlockCount(type) * ClassicLayout.BlockSize];

    public CardType Type { get; } = type;

    /// <summary>Upper-case hex; null when nothing tells it.</summary>
    public string? Uid { get; set; }

    public ushort? Atqa { get; set; }

    public byte? Sak { get; set; }

    public int SectorCount => ClassicLayout.SectorCount(Type);

    public int BlockCount => ClassicLayout.BlockCount(Type);

    public bool IsComplete => memory.All(value => value.HasValue);

    public byte? this[int block, int offset]
    {
        get => memory[block * ClassicLayout.BlockSize + offset];
        set => memory[block * ClassicLayout.BlockSize + offset] = value;
    }

    public void Set(int block, byte[] bytes, int offset = 0)
    {
        for (int i = 0; i < bytes.Length; i++)
        {
            this[block, offset + i] = bytes[i];
        }
    }

    /// <summary>A part of a block, or null if any byte of it is unknown.</summary>
    public byte[]? Known(int block, int offset = 0, int count = ClassicLayout.BlockSize)
    {
        byte?[] part = [.. Enumerable.Range(offset, count).Select(i => this[block, i])];
        return part.All(value => value.HasValue) ? [.. part.Select(value => value!.Value)] : null;
    }

    public MifareKey? Key(int sector, MifareKeyType keyType) =>
        Known(ClassicLayout.TrailerOf(sector), SectorTrailer.KeyOffset(keyType), MifareKey.Length) is { } key ? new MifareKey(key) : null;
}
