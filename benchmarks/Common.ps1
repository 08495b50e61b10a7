. "$PSScriptRoot/../build/Common.ps1"

function Get-Median([double[]] $Values) { ($Values | Sort-Object)[[int][Math]::Floor($Values.Count / 2)] }

function Connect-Timed([RfidPS.Simulator.RfidSimulator] $Simulator, [hashtable] $Options = @{ CommandGapMs = 0 }) {
    Start-RfidSimulator $Simulator -WireTime | ForEach-Object { Connect-RfidReader $_.Port -Protocol $Simulator.Protocol @Options }
}
