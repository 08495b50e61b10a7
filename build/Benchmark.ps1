# Measures the module against simulated readers that take real wire time. docs/performance.md explains the figures.
. "$PSScriptRoot/Common.ps1"
Import-Module "$Root/RfidPS.psd1"
$WarningPreference = $ProgressPreference = 'SilentlyContinue'

"$([Runtime.InteropServices.RuntimeInformation]::OSDescription), $([Environment]::ProcessorCount) cores, PowerShell $($PSVersionTable.PSVersion)"
foreach ($benchmark in Get-ChildItem "$Root/benchmarks" -Filter 'Measure-*.ps1') {
    & $benchmark.FullName | Format-Table -AutoSize | Out-String -Width 160
    Get-RfidReader | Disconnect-RfidReader
    Stop-RfidSimulator
}
