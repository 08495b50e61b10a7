using RfidPS.Operations;
using RfidPS.Readers;

namespace RfidPS.Commands;

/// <summary>Halts a card.</summary>
[Cmdlet(VerbsLifecycle.Suspend, "RfidCard", SupportsShouldProcess = true)]
public sealed class SuspendRfidCardCommand : CardCmdlet
{
    [Parameter]
    public RfidTechnology? Technology { get; set; }

    private protected override void ProcessCard()
    {
        ActiveReader.Family.Require(Capability.Halt);
        ChangeCard("Halt", CardFinder.Halt, Technology ?? Wanted?.Technology ?? RfidTechnology.Iso14443A);
    }
}
