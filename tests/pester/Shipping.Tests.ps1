BeforeAll { . "$PSScriptRoot/Common.ps1" }

Describe 'What is shipped' {
    It 'has the public surface of the snapshot' {
        $changes = Compare-Object (Get-Content "$PSScriptRoot/public-surface.txt") (& "$Root/build/Get-PublicSurface.ps1") -CaseSensitive
        $changes | ForEach-Object { "$($_.SideIndicator) $($_.InputObject)" } |
            Should -BeNullOrEmpty -Because 'a line that goes (<=) breaks scripts; for one that comes (=>), save the output of build/Get-PublicSurface.ps1'
    }

    It 'installs from a folder repository and runs the main job away from the checkout' -Skip:$IsWindows {
        $null = & "$Root/build/Package.ps1"
        $package = Copy-Item "$Root/out/RfidPS.$(Get-ModuleVersion).nupkg" (New-Item -ItemType Directory "$TestDrive/repository") -PassThru
        [IO.Compression.ZipFile]::OpenRead($package).Entries.Name -like 'System.*' | Should -BeNullOrEmpty

        # A home of its own keeps the repository and the module out of the real one.
        $saved = $env:HOME, $env:XDG_DATA_HOME
        $env:HOME, $env:XDG_DATA_HOME = "$TestDrive/home", (New-Item -ItemType Directory "$TestDrive/home/.local/share").FullName
        try {
            $output = Invoke-FreshPowerShell @"
                Set-Location '$TestDrive'
                `$ProgressPreference = 'SilentlyContinue'
                Register-PSResourceRepository Folder -Uri '$TestDrive/repository' -Trusted
                Install-PSResource RfidPS -Repository Folder
                `$null = Connect-RfidReader (New-RfidSimulatedCard -Count 2 | New-RfidSimulator Rfm13x | Start-RfidSimulator).Port
                (Watch-RfidCard -Count 2 | Set-MifareSectorKey -Sector 1-15 -NewKeyA 112233445566 -NewKeyB 665544332211 -Access 787788).Status
                (Get-Module RfidPS).ModuleBase.StartsWith('$TestDrive/home')
                (Get-Help Watch-RfidCard).examples.example.Count -gt 0
"@
        }
        finally {
            $env:HOME, $env:XDG_DATA_HOME = $saved
        }
        $output | Should -Be 'Changed', 'Changed', 'True', 'True'
    }

    It 're-keys a card with the .NET Framework build under Mono' -Skip:(-not $env:CI -and -not (Get-Command mono -ErrorAction Ignore)) {
        mono "$Root/artifacts/bin/RfidPS.MonoCheck/release/RfidPS.MonoCheck.exe" | Should -Be ('Rfm13x', 'Yumin', 'Rfid2' -replace '$', ' Changed 11223344556678778869665544332211')
    }

    It 'has a hardware kit that only reads, and reports on every assumption' {
        $simulator = New-RfidSimulator Yumin (New-RfidSimulatedCard)
        $server = Start-RfidSimulator $simulator
        $null = Invoke-FreshPowerShell "& '$PSScriptRoot/hardware/Invoke-HardwareKit.ps1' -Port $($server.Port) -ReportPath '$TestDrive/report.md' 6>`$null; exit `$LASTEXITCODE"
        $LASTEXITCODE | Should -Be 0
        $server | Stop-RfidSimulator
        $simulator.EepromWrites + $simulator.Card.WriteCount | Should -Be 0
        Get-Content "$TestDrive/report.md" -Raw | Should -Match '(?s)\| Y3 \|[^\n]*needs -ScratchSector.*\| Y5 \|[^\n]*No reply.*Passed'

        $probes = . "$PSScriptRoot/hardware/Probes.ps1"
        foreach ($family in $probes.Keys) {
            (Get-Content "$Root/docs/$($family.ToLower()).md") -match '^\| [RYX]\d+ \|' -replace '^\| (\w+).*', '$1' | Should -Be @($probes[$family].Keys)
        }
    }

    It 'has a table of capabilities that agrees with the readers' {
        $table = (Get-Content "$Root/docs/readers.md") -match '^\| `\w+` \|.*\| (yes|no) \|$'
        $column = 3
        foreach ($family in 'Rfm13x', 'Yumin', 'Rfid2') {
            $null = Use-Simulator $family
            $table.Where{ $_.Split('|')[$column] -match 'yes' } -replace '^\| `(\w+).*', '$1' | Should -Be @((Get-RfidReader).Capabilities)
            Close-Everything
            $column++
        }
    }
}
