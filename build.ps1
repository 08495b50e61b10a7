<#
.SYNOPSIS
Builds, tests and packages RfidPS. Each task is a script in build/.
#>
[CmdletBinding()]
param(
    [Parameter(ValueFromRemainingArguments)]
    [ValidateSet('Build', 'Test', 'Demo', 'Lint', 'Docs', 'Package', 'Install', 'Benchmark')]
    [string[]] $Task = 'Build'
)

$ErrorActionPreference = 'Stop'
Set-Location $PSScriptRoot

foreach ($name in @('Build', 'Docs') + $Task | Select-Object -Unique) {
    & "$PSScriptRoot/build/$name.ps1"
}
