# Compiles the module into bin/, for both editions of PowerShell.
. "$PSScriptRoot/Common.ps1"

Build-Project "$Root/src/RfidPS"
