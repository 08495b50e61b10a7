. "$PSScriptRoot/../../build/Common.ps1"
if (-not (Get-Module RfidPS)) { Import-Module "$Root/RfidPS.psd1" -Global }

$WarningPreference = $ProgressPreference = 'SilentlyContinue'
$KeyA = 'A1A2A3A4A5A6'
$KeyB = 'B1B2B3B4B5B6'
$NewTrailer = "${KeyA}78778869$KeyB"
$Secret = @{ door = $KeyA; master = '00112233445566778899AABBCCDDEEFF' }
$BadgeProfile = "$Root/examples/badge-profile.json"

# Connects to a simulator that holds these cards, and returns the simulator.
function Use-Simulator($Protocol, $Card = (New-RfidSimulatedCard -Uid '11223344'), $Options = @{}) {
    $simulator = New-RfidSimulator $Protocol -Card @($Card)
    $null = Connect-RfidReader -Simulator $simulator -TimeoutMs 100 @Options
    $simulator.RecordsRequests = $true
    $simulator
}

function Close-Everything {
    Get-RfidReader | Disconnect-RfidReader
    Stop-RfidSimulator
}

# The first error of a script block, whether it stops the pipeline or not.
function Get-Failure([scriptblock] $Script) {
    try { & $Script 2>&1 | Where-Object { $_ -is [Management.Automation.ErrorRecord] } | Select-Object -First 1 -Wait } catch { $_ }
}

function Assert-Failure([string] $Id, [string] $Message, [scriptblock] $Script) {
    $failure = Get-Failure $Script
    $failure.FullyQualifiedErrorId | Should -BeLike "$Id*" -Because "$failure"
    "$failure" | Should -BeLike "*$Message*"
}

function Get-Memory($Card) { 0..($Card.BlockCount - 1) | ForEach-Object { $Card.GetBlock($_) } }

# Starts a script on a thread of its own, with the module loaded.
function Start-Beside([scriptblock] $Script, [object[]] $Arguments) {
    $shell = [powershell]::Create().AddCommand('Import-Module').AddArgument("$Root/RfidPS.psd1").AddStatement().AddScript($Script)
    $Arguments | ForEach-Object { $null = $shell.AddArgument($_) }
    @{ Shell = $shell; Run = $shell.BeginInvoke() }
}

function Wait-Until([scriptblock] $Condition) {
    $clock = [Diagnostics.Stopwatch]::StartNew()
    while (-not (& $Condition)) {
        if ($clock.Elapsed.TotalSeconds -gt 60) { throw "Never true: $Condition" }
        Start-Sleep -Milliseconds 5
    }
}

function Start-PowerShellProcess([string[]] $Arguments) {
    $start = [Diagnostics.ProcessStartInfo]::new('dotnet', [string[]](@((Join-Path $PSHOME pwsh.dll), '-NoLogo', '-NoProfile', '-NonInteractive') + $Arguments))
    $start.RedirectStandardOutput = $true
    [Diagnostics.Process]::Start($start)
}
