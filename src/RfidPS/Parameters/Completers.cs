using System.Collections;
using System.Management.Automation.Language;
using RfidPS.Cards;

namespace RfidPS.Parameters;

/// <summary>Completes an argument from a list of choices, each with a hint.</summary>
internal abstract class ChoiceCompleter : IArgumentCompleter
{
    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName, string parameterName, string wordToComplete, CommandAst commandAst, IDictionary fakeBoundParameters) =>
        Choices(fakeBoundParameters)
            .Where(choice => choice.Text.StartsWith(wordToComplete.Trim('\'', '"'), StringComparison.OrdinalIgnoreCase))
            .Select(choice => new CompletionResult(choice.Text, choice.Text, CompletionResultType.ParameterValue, choice.Hint));

    protected abstract IEnumerable<(string Text, string Hint)> Choices(IDictionary bound);
}

internal sealed class AccessCompleter : ChoiceCompleter
{
    protected override IEnumerable<(string Text, string Hint)> Choices(IDictionary bound) =>
        AccessSetting.Presets.Select(preset => (preset.Name, $"{preset.Hex}: {preset.Meaning}"));
}
