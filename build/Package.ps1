# Writes out/RfidPS.<version>.nupkg.
. "$PSScriptRoot/Common.ps1"

[string] $package = Join-Path $Root out "RfidPS.$(Get-ModuleVersion).nupkg"
Copy-Module "$Root/artifacts/package/RfidPS"
$null = [IO.Directory]::CreateDirectory("$Root/out")
Remove-Item -LiteralPath $package -ErrorAction Ignore
Compress-PSResource -Path "$Root/artifacts/package/RfidPS" -DestinationPath "$Root/out"
"Wrote $((Get-Item -LiteralPath $package).FullName)."
