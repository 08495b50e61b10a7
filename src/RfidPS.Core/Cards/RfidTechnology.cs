namespace RfidPS;

/// <summary>The radio standard that a card speaks.</summary>
public enum RfidTechnology
{
    Iso14443A,
    Iso14443B,
    Iso15693,
}
