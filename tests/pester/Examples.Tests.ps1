BeforeAll {
    . "$PSScriptRoot/Common.ps1"

    function Start-Port($Protocol, $Card = @()) { (Start-RfidSimulator (New-RfidSimulator $Protocol $Card)).Port }

    function Hide($Text) { ConvertTo-SecureString $Text -AsPlainText }

    # A real remoting session, with another process on this machine.
    function New-Station($Folder) {
        $pipe = "rfidps$([guid]::NewGuid().ToString('N').Substring(0, 8))"
        $process = Start-PowerShellProcess '-CustomPipeName', $pipe, '-Command', 'Start-Sleep 120'
        $runspace = [runspacefactory]::CreateRunspace([Management.Automation.Runspaces.NamedPipeConnectionInfo]::new($pipe, 60000))
        $runspace.Open()
        $session = [Management.Automation.Runspaces.PSSession]::Create($runspace, 'Pipe', $null)
        Invoke-Command $session { Import-Module "$using:Root/RfidPS.psd1"; Set-Location $using:Folder }
        @{ Process = $process; Session = $session }
    }
}

Describe 'Examples' {
    BeforeEach { Push-Location (New-Item -ItemType Directory "$TestDrive/$(New-Guid)") }
    AfterEach { Close-Everything; Pop-Location }

    It 're-keys, rotates and backs up a stack' {
        $cards = New-RfidSimulatedCard -Count 2
        & "$Root/examples/Set-StackKeys.ps1" (Start-Port Rfm13x $cards) -Count 2
        (& "$Root/examples/Update-StackKeys.ps1" (Start-Port Rfm13x $cards) (Hide '665544332211') (Hide $KeyA) (Hide $KeyB) 1).Status | Should -Be Changed, Changed
        Set-Content site.keys FFFFFFFFFFFF, $KeyA, $KeyB
        (& "$Root/examples/Backup-Stack.ps1" (Start-Port Rfm13x $cards) site.keys -TimeoutSeconds 1).IsComplete | Should -Be $true, $true
        (Import-MifareDump "backups/$($cards[1].Uid).json").Blocks[63].Hex | Should -Be $NewTrailer
    }

    It 'makes, audits and tops up badges' {
        $cards = New-RfidSimulatedCard -Count 3
        $null = & "$Root/examples/New-Badges.ps1" (Start-Port Rfm13x $cards) $Secret 6>$null
        (Import-Csv door-import.csv).EmployeeId | Should -Be '00417', '00418', '00502'
        (& "$Root/examples/Test-Badges.ps1" (Start-Port Rfm13x $cards) $Secret 1).Compliant | Should -Be $true, $true, $true
        (& "$Root/examples/Add-Credit.ps1" (Start-Port Rfm13x $cards[2]) (Hide $Secret.master) 100).Value | Should -Be 350
    }

    It 'talks to a SAM' {
        (& "$Root/examples/Get-SamChallenge.ps1" (Start-Port Rfid2))[1].Data.Count | Should -Be 8
    }

    It 'shares a roster between stations' {
        $cards = New-RfidSimulatedCard -Count 3
        $stations = 'one', 'two' | ForEach-Object { New-Station (New-Item -ItemType Directory $_).FullName }
        try {
            $secrets = @{ door = Hide $KeyA; master = Hide $Secret.master }
            $entries = & "$Root/examples/Invoke-Stations.ps1" $stations.Session (Start-Port Rfm13x $cards[0, 1]), (Start-Port Rfid2 $cards[2]) $secrets 6>$null
            $entries | Sort-Object EmployeeId | ForEach-Object Uid | Should -Be $cards[0, 2, 1].Uid
        }
        finally {
            $stations.Process | ForEach-Object Kill
        }
    }
}
