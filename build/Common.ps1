[string] $Root = Split-Path $PSScriptRoot

function Invoke-Dotnet([Parameter(ValueFromRemainingArguments)] [string[]] $Arguments) {
    dotnet @Arguments
    if ($LASTEXITCODE) { throw "dotnet $($Arguments[0]) failed." }
}

function Build-Project([string] $Path) {
    Invoke-Dotnet msbuild $Path -restore '-property:Configuration=Release' '-verbosity:quiet' -nologo -maxCpuCount '-terminalLogger:off'
}
