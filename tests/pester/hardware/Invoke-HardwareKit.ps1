<#
.SYNOPSIS
Runs the hardware tests on a real reader and writes a report. docs/hardware-kit.md explains it.
#>
param(
    [Parameter(Mandatory)] [string] $Port,
    [ValidateRange(1, 31)] [int] $ScratchSector,
    [string] $ReportPath = 'hardware-report.md'
)

if (-not (Get-Module Pester)) { Import-Module (& "$PSScriptRoot/../../../build/Find-Pester.ps1") }
$data = @{ Port = $Port; ScratchSector = $ScratchSector; ReportPath = $ExecutionContext.SessionState.Path.GetUnresolvedProviderPathFromPSPath($ReportPath) }
$result = Invoke-Pester -Container (New-PesterContainer -Path "$PSScriptRoot/Hardware.Tests.ps1" -Data $data) -Output Detailed -PassThru

# An error message may quote bytes, so anything as long as a key is masked.
$outcomes = $result.Tests | ForEach-Object { "| $($_.ExpandedName) | $($_.Result) | $("$($_.ErrorRecord)" -replace '[0-9A-F]{12,}', '************' -replace '\s+', ' ') |" }
Add-Content -LiteralPath $data.ReportPath (@('', '## Tests', '', '| Test | Result | Error |', '|---|---|---|') + $outcomes)
"The report is in $($data.ReportPath)."
exit [int]($result.Result -ne 'Passed')
