namespace RfidPS.Parameters;

/// <summary>Turns a bare number back into the text that was typed, and a bare <c>63,39706</c> into one string. All else passes.</summary>
internal sealed class UidTextArgumentAttribute : ParsedArgumentAttribute
{
    protected override object Parse(object argument) =>
        Unwrap(argument) is ValueType ? LanguagePrimitives.ConvertTo<string>(argument)
        : AsList(argument) is [int or long, int or long] parts ? string.Join(",", parts)
        : AsList(argument) is not null ? ByteArguments.Read(argument)
        : argument;
}
