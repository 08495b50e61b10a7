BeforeAll { . "$PSScriptRoot/Common.ps1" }

Describe 'Readers' {
    AfterEach { Close-Everything }

    It 'tells no connection from a missing port and a silent reader' {
        Assert-Failure NotConnected 'Connect-RfidReader' { Get-RfidCardUid }
        Assert-Failure PortUnavailable 'does not exist' { Connect-RfidReader "$TestDrive/none" }
        $port = (Start-RfidSimulator (New-RfidSimulator Yumin)).Port
        Assert-Failure ReaderTimeout 'power' { Connect-RfidReader $port -Protocol Rfid2 -TimeoutMs 20 }
        (Connect-RfidReader $port).Address | Should -Be 0x20
    }

    It 'finds <Family> at <Rate> baud, and pipes it into a connection' -Skip:(-not $IsLinux) -ForEach @{ Family = 'Rfm13x'; Rate = 19200 }, @{ Family = 'Yumin'; Rate = 14400 } {
        $port = (Start-RfidSimulator (New-RfidSimulator $Family -BaudRate $Rate)).Port
        Find-RfidReader $port -TimeoutMs 120 | Connect-RfidReader | ForEach-Object { "$($_.Protocol) $($_.BaudRate)" } | Should -Be "$Family $Rate"
    }

    It 'follows <_> to a new rate' -Skip:(-not $IsLinux) -ForEach Rfm13x, Yumin, Rfid2 {
        $simulator = New-RfidSimulator $_ (New-RfidSimulatedCard)
        $reader = Connect-RfidReader (Start-RfidSimulator $simulator).Port -Protocol $_
        Set-RfidReaderBaud 57600
        $simulator.BaudRate, $reader.BaudRate, (Get-RfidCardUid).Uid | Should -Be 57600, 57600, $simulator.Card.Uid
    }

    It 'shares a port that is connected twice' {
        $port = (Start-RfidSimulator (New-RfidSimulator Rfm13x)).Port
        Connect-RfidReader $port | Should -Be (Connect-RfidReader $port)
        @(Get-RfidReader).Count | Should -Be 1
    }

    It 'works through a device server, whose rate it leaves alone' {
        $port = (Start-RfidSimulator (New-RfidSimulator Rfid2 (New-RfidSimulatedCard)) -Tcp).Port
        $null = Connect-RfidReader $port
        (Set-MifareSectorKey 1 -NewKeyA $KeyA).Status | Should -Be Changed
        Assert-Failure NotSupported 'device server' { Set-RfidReaderBaud 9600 }
    }

    It 'keeps two <_> readers apart on a bus that echoes' -ForEach Rfm13x, Yumin {
        $family = $_
        $simulators = 3, 5 | ForEach-Object { New-RfidSimulator $family (New-RfidSimulatedCard) -Address $_ }
        $port = (Start-RfidSimulator $simulators -LocalEcho).Port
        $readers = Find-RfidReader $port -Address 2-5 -Protocol $family -BaudRate 9600 -LocalEcho -TimeoutMs 200 | Connect-RfidReader -LocalEcho -CommandGapMs 0
        $readers | ForEach-Object Address | Should -Be 3, 5
        $readers | Get-RfidCardUid | ForEach-Object { $_ | Write-MifareBlock 1 -Text $_.Uid }
        ($readers | Read-MifareBlock 1).Text | Should -Be $simulators.Card.Uid

        Assert-Failure UnsafeWrite 'cut off' { Set-RfidReaderBaud 19200 }
        $readers[0] | Disconnect-RfidReader
        Assert-Failure UnsafeWrite '' { Set-RfidReaderSetting -Address ($family -eq 'Yumin' ? 9 : 3) }
        $simulators | ForEach-Object Address | Should -Be 3, 5
    }

    It 'notices an echo that it was not told of' {
        $null = Connect-RfidReader (Start-RfidSimulator (New-RfidSimulator Yumin (New-RfidSimulatedCard)) -LocalEcho).Port -CommandGapMs 0 -WarningVariable warning
        "$warning" | Should -BeLike '*-LocalEcho*'
        (Read-MifareBlock 1).Hex | Should -Be ('0' * 32)
    }

    It '<Family> refuses <Script> and names who can' -ForEach @(
        @{ Family = 'Yumin'; Script = { Invoke-SamApdu '00 84 00 00 08' }; Able = 'Rfid2' }
        @{ Family = 'Yumin'; Script = { Read-UltralightPage 4 }; Able = 'Rfm13x and Rfid2' }
        @{ Family = 'Yumin'; Script = { Read-MifareBlock 7 }; Able = 'Rfm13x and Rfid2' }
        @{ Family = 'Yumin'; Script = { Read-MifareBlock 4 -KeySlot 1 }; Able = 'Rfm13x and Rfid2' }
        @{ Family = 'Yumin'; Script = { Send-RfidSignal -BeepMs 10 -Led Red }; Able = 'Rfm13x and Rfid2' }
        @{ Family = 'Rfid2'; Script = { Read-Iso15693Block 1 }; Able = 'Rfm13x' }
        @{ Family = 'Rfid2'; Script = { Set-RfidReaderSetting -Field $true -Address 1 }; Able = 'Rfm13x and Yumin' }
        @{ Family = 'Rfm13x'; Script = { Set-RfidReaderBaud 4800 }; Able = 'Yumin' }
        @{ Family = 'Rfm13x'; Script = { Read-RfidReaderMemory }; Able = 'Yumin' }
    ) {
        $simulator = Use-Simulator $Family
        Assert-Failure NotSupported "$Able readers can" $Script
        $simulator.TakeRequests() | Should -BeNullOrEmpty
    }

    It 'does not rewrite what a Yumin has already' {
        $simulator = Use-Simulator Yumin
        1..2 | ForEach-Object {
            Set-RfidReaderSetting -Buzzer $false -Wiegand Off -AutoRead Uid -Address 0x20 -AutoReadInterval 5 -BeepLength 20
            Write-RfidReaderMemory 31 'AB'
        }
        $simulator.EepromWrites | Should -Be 4
        (Read-RfidReaderMemory 30).Hex | Should -Be '00AB'
    }

    It 'pauses auto-seek while it works on a card' {
        $simulator = Use-Simulator Rfid2
        Set-RfidReaderSetting -AutoSeek $true
        Write-MifareBlock 4 -Text x
        $simulator.TakeRequests() -match '^02 10 03 10 03 00|^02 1A 75' -replace '^02 1A 75.*', 'write' -replace '^02 10 03 10 03 00 (10 )?(..).*', '$2' | Should -Be '03', '01', 'write', '03'
    }

    It 'says where a firmware download stopped' {
        $simulator = Use-Simulator Rfid2
        Set-Content "$TestDrive/fw.bin" ([byte[]]::new(600)) -AsByteStream
        Assert-Failure UnsafeWrite '-Force' { Update-RfidReaderFirmware "$TestDrive/fw.bin" }
        $simulator | Add-RfidSimulatorFault -Fault Unplugged -AtExchange 4
        Assert-Failure PortUnavailable 'block 4 of 5, after 384 confirmed bytes' { Update-RfidReaderFirmware "$TestDrive/fw.bin" -Force }
    }

    It 'reports an unplugged reader, with the state of the card, and reconnects' {
        $simulator = New-RfidSimulator Rfid2 (New-RfidSimulatedCard)
        $null = Connect-RfidReader (Start-RfidSimulator $simulator).Port -Protocol Rfid2
        $simulator | Add-RfidSimulatorFault -Fault Unplugged -AtExchange 7
        $rows = [Collections.Generic.List[object]]::new()
        Assert-Failure PortUnavailable 'incomplete' { Set-MifareSectorKey 1-4 -NewKeyA $KeyA | ForEach-Object { $rows.Add($_) } }
        $rows.Status | Should -Be Incomplete
        Disconnect-RfidReader
        $null = Connect-RfidReader (Start-RfidSimulator $simulator).Port -Protocol Rfid2
        (Set-MifareSectorKey 1-4 -NewKeyA $KeyA).Status | Should -Be Changed
    }

    It 'is usable after a wait has been stopped' {
        $simulator = Use-Simulator Rfm13x @()
        $watch = Start-Beside { param($Reader) Watch-RfidCard -Reader $Reader } (Get-RfidReader)
        Wait-Until { $simulator.Exchanges -gt 8 }
        $watch.Shell.Stop()
        $simulator.Present((New-RfidSimulatedCard -Uid '55667788'))
        (Get-RfidCardUid).Uid | Should -Be '55667788'
    }

    It 'does not interleave threads that share a reader' {
        $null = Use-Simulator Rfm13x
        $null = Set-MifareValue 4 0
        $threads = 1..3 | ForEach-Object { Start-Beside { param($Reader) 1..40 | ForEach-Object { (Update-MifareValue 4 -Increment 1 -Reader $Reader).Value } } (Get-RfidReader) }
        $threads | ForEach-Object { $_.Shell.EndInvoke($_.Run) } | Sort-Object | Should -Be (1..120)
    }

    It 'closes its ports when the module is removed' {
        $port = (Start-RfidSimulator (New-RfidSimulator Rfm13x)).Port
        $other = Start-Beside { param($Port) Connect-RfidReader $Port; Remove-Module RfidPS } $port
        $other.Shell.EndInvoke($other.Run).IsConnected | Should -BeFalse
    }
}
