using RfidPS.Readers;

namespace RfidPS.Commands;

/// <summary>A cmdlet that opens ports, with the options of the line.</summary>
public abstract class PortCmdlet : RfidCmdlet
{
    [Parameter]
    [ValidateRange(1, 600_000)]
    public int? TimeoutMs { get; set; }

    [Parameter]
    [ValidateRange(0, 60_000)]
    public int? CommandGapMs { get; set; }

    [Parameter]
    public SwitchParameter LocalEcho { get; set; }

    private protected ConnectOptions OptionsFor(string? protocol, int? baudRate, int? address = null)
    {
        var options = new ConnectOptions
        {
            Family = string.IsNullOrEmpty(protocol) ? null : ReaderFamilies.Named(protocol!),
            BaudRate = baudRate,
            Address = address,
            TimeoutMs = TimeoutMs,
            CommandGapMs = CommandGapMs,
            LocalEcho = LocalEcho,
        };
        options.Validate();
        return options;
    }
}
