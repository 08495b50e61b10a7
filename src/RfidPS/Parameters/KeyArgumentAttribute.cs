namespace RfidPS.Parameters;

/// <summary>Binds one <see cref="MifareKey"/>.</summary>
internal sealed class KeyArgumentAttribute : ParsedArgumentAttribute
{
    public static MifareKey Read(object? argument) =>
        AsList(argument) is [var only] ? Read(only) : new MifareKey(ByteArguments.Read(argument, MifareKey.Length));

    protected override object Parse(object argument) => Read(argument);
}
