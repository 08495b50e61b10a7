# What Import-Module adds to a start of pwsh that runs one cmdlet.
. "$PSScriptRoot/Common.ps1"

[double[]] $times = 1..9 | ForEach-Object {
    Invoke-FreshPowerShell "`$null = Get-Module; `$clock = [Diagnostics.Stopwatch]::StartNew(); Import-Module '$Root/RfidPS.psd1'; `$clock.ElapsedMilliseconds"
}
[pscustomobject]@{ 'Import-Module, median ms' = Get-Median $times }
