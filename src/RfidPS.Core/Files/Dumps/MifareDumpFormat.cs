namespace RfidPS;

/// <summary>The file formats of a dump. Raw and Eml cannot mark a byte as unknown.</summary>
public enum MifareDumpFormat
{
    Raw,
    Eml,
    Json,
    Mct,
    Flipper,
}
