# The .NET analyzers run in every build, with warnings as errors.
. "$PSScriptRoot/Common.ps1"

Build-Project "$Root/RfidPS.slnx"
Invoke-Dotnet format "$Root/RfidPS.slnx" --verify-no-changes --no-restore

if (Get-Module PSScriptAnalyzer -ListAvailable) {
    $findings = 'build', 'examples', 'tests' | ForEach-Object { Invoke-ScriptAnalyzer "$Root/$_" -Recurse -Severity Error }
    if ($findings) { throw ($findings | Out-String) }
}
