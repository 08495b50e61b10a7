using RfidPS.Readers;

namespace RfidPS;

/// <summary>A reader that answered a search. It pipes into Connect-RfidReader.</summary>
public sealed class RfidReaderInfo
{
    private readonly ReaderDriver driver;

    internal RfidReaderInfo(ReaderDriver driver) => (this.driver, BaudRate) = (driver, driver.BaudRate);

    public string Port => driver.Port;

    public string Protocol => driver.Family.Name;

    public int? BaudRate { get; }

    public int? Address => driver.Address;

    public string? Firmware => driver.Firmware;

    public string? SerialNumber => driver.SerialNumber;
}
