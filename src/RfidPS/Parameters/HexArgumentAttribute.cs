namespace RfidPS.Parameters;

/// <summary>Binds <c>byte[]</c> from bytes or hex. The lengths are those at which a bare number is surely whole.</summary>
internal sealed class HexArgumentAttribute(params int[] lengths) : ParsedArgumentAttribute
{
    protected override object Parse(object argument) => ByteArguments.Read(argument, lengths);
}
