# Installs the module for this user. On Windows it does so for both editions of PowerShell.
. "$PSScriptRoot/Common.ps1"

[string[]] $homes = if ($IsWindows) { 'PowerShell', 'WindowsPowerShell' | ForEach-Object { Join-Path ([Environment]::GetFolderPath('MyDocuments')) $_ } }
else { Join-Path ($env:XDG_DATA_HOME ? $env:XDG_DATA_HOME : "$HOME/.local/share") powershell }

foreach ($folder in $homes) {
    [string] $destination = Join-Path $folder Modules RfidPS (Get-ModuleVersion)
    Copy-Module $destination
    "Installed in $destination."
}
