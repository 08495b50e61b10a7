namespace RfidPS.Cards;

/// <summary>The names that appear as <c>Type</c> in output.</summary>
internal enum CardType
{
    Unknown,
    MifareMini,
    MifareClassic1K,
    MifareClassic2K,
    MifareClassic4K,
    Ultralight,
    CpuCard,
    Iso14443B,
    Iso15693,
}
