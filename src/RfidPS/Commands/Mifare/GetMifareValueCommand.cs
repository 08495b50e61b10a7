using RfidPS.Operations.Classic;

namespace RfidPS.Commands;

/// <summary>Reads value blocks.</summary>
[Cmdlet(VerbsCommon.Get, "MifareValue")]
[OutputType(typeof(MifareValue))]
public sealed class GetMifareValueCommand : MifareValueCmdlet
{
    private protected override int? ProcessBlock(ClassicCard card, int block) => new ValueOperations(card).Get(block);
}
