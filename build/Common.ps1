[string] $Root = Split-Path $PSScriptRoot

function Invoke-Dotnet([Parameter(ValueFromRemainingArguments)] [string[]] $Arguments) {
    dotnet @Arguments
    if ($LASTEXITCODE) { throw "dotnet $($Arguments[0]) failed." }
}

function Build-Project([string] $Path) {
    Invoke-Dotnet msbuild $Path -restore '-property:Configuration=Release' '-verbosity:quiet' -nologo -maxCpuCount '-terminalLogger:off'
}

# Runs a command in a fresh PowerShell of the same installation as this one.
function Invoke-FreshPowerShell([string] $Command) {
    dotnet (Join-Path $PSHOME 'pwsh.dll') -NoLogo -NoProfile -NonInteractive -OutputFormat Text -EncodedCommand ([Convert]::ToBase64String([Text.Encoding]::Unicode.GetBytes($Command)))
}
