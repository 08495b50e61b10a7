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

function Get-ModuleVersion { (Test-ModuleManifest "$Root/RfidPS.psd1").Version.ToString() }

# Copies all that users get into a folder, which is emptied first.
function Copy-Module([string] $Destination) {
    if (Test-Path -LiteralPath $Destination) { Remove-Item -LiteralPath $Destination -Recurse -Force }
    $null = [IO.Directory]::CreateDirectory($Destination)
    'RfidPS.psd1', 'LICENSE', 'THIRD-PARTY-NOTICES.txt', 'bin', 'en-US', 'docs/profile.schema.json' | ForEach-Object { Copy-Item -LiteralPath "$Root/$_" $Destination -Recurse }
}
