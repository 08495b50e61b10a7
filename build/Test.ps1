# Runs xunit and Pester, and ends with one line of totals.
. "$PSScriptRoot/Common.ps1"

[string] $project = "$Root/tests/RfidPS.Core.Tests"
[string] $results = "$Root/artifacts/results"
Remove-Item $results -Recurse -ErrorAction Ignore

Build-Project "$Root/RfidPS.slnx"
dotnet test $project --configuration Release --no-build --nologo --logger 'trx;LogFileName=xunit.trx' --results-directory $results
[bool] $xunitBroke = $LASTEXITCODE -ne 0
$xunit = ([xml](Get-Content "$results/xunit.trx" -Raw)).TestRun.ResultSummary.Counters

Import-Module (& "$PSScriptRoot/Find-Pester.ps1"), "$Root/RfidPS.psd1" -Global
$pester = & {
    # The tests see errors as a user does at the prompt.
    $ErrorActionPreference = 'Continue'
    Invoke-Pester "$Root/tests/pester", "$Root/examples" -PassThru
}

[int] $passed = [int]$xunit.passed + $pester.PassedCount
[int] $failed = [Math]::Max([int]$xunit.failed, [int]$xunitBroke) + $pester.FailedCount + $pester.FailedBlocksCount + $pester.FailedContainersCount
"$passed passed, $failed failed"
if ($failed) { [Environment]::Exit(1) }
