# Each case drives a cmdlet and names requests that must appear on the wire, in order, as opcode and data from the manual.
BeforeDiscovery {
    $key = 'A1A2A3A4A5A6'
    $factory = 'FFFFFFFFFFFF'
    $block = '00112233445566778899AABBCCDDEEFF'
    $tag = '08070605040302E0'
    function Case($Script, $Wire, $Card = '1K', $Uid = '11223344') { @{ Script = $Script; Wire = @($Wire); Card = $Card; Uid = $Uid } }

    $cases = @{
        Rfm13x = @(
            Case { $port = $simulator; Disconnect-RfidReader; Connect-RfidReader -Simulator $port } '27', '21'
            Case { Set-RfidReaderSetting -Wiegand On -WiegandAlarm $true -WiegandExternalControl $true } '22 01 03', '2D'
            Case { Set-RfidReaderBaud 115200 } '23 04', '2D'
            Case { Set-RfidReaderSetting -Address 9 } '24 09'
            Case { Get-RfidReaderSetting } '25'
            Case { Set-RfidReaderSetting -Field $false } '2A 00'
            Case { Send-RfidSignal -Led Green -BeepMs 80 } '2B 00 01', '2C 08'
            Case { Restart-RfidReader } '2D'
            Case { Get-RfidCardUid } '31 52', '32 93', '33 93 88010203', '32 95', '33 95 88040506', '32 97', '33 97 0708090A' -Uid '0102030405060708090A'
            Case { Suspend-RfidCard; Get-RfidCardUid -SkipHalted -ErrorAction Ignore } '34', '31 26'
            Case { Read-MifareBlock -Sector 1 } "35 $factory", '37 60 04 33445566', '38 04 04' -Uid '04112233445566'
            Case { Set-RfidReaderKey 15 $factory -KeyType B; Read-MifareBlock 8 -KeySlot 15 -KeyType B } "3C 61 0F $factory", '36 61 0F', '37 61 08 11223344'
            Case { Write-MifareBlock 4 ('00112233445566778899AABBCCDDEEFF' * 2) } "39 04 02 $block $block"
            Case { Update-MifareValue 6 -Increment 258; Update-MifareValue 6 -Decrement 1 } '3A C1 06 02010000', '3B 06', '3A C0 06 01000000', '3B 06'
            Case { Copy-MifareValue 6 5 } '3A C2 06 00000000', '3B 05'
            Case { Write-UltralightPage 4 'CAFE0001' } '30 01 A2 04 CAFE0001', '30 01 30 04' -Card Ntag213 -Uid '04112233445566'
            Case { Invoke-RfidCardCommand '30 00 02 A8' -NoCrc } '30 00 300002A8' -Card Ntag213 -Uid '04112233445566'
            Case { Invoke-RfidApdu '00 84 00 00 08' } '42', '43 0084000008' -Card CpuCard
            Case { Get-RfidCardUid -Technology Iso14443B | Suspend-RfidCard } '60 05 00 08', '60 50 11223344' -Card Iso14443B
            Case { Write-Iso15693Block 3 'CAFE0001' } '71 26 00 00 0000000000000000', "70 22 21 $tag 03 CAFE0001", "70 22 20 $tag 03" -Card Iso15693 -Uid 'E002030405060708'
        )
        Yumin  = @(
            Case { $port = $simulator; Disconnect-RfidReader; Connect-RfidReader -Simulator $port } '02 B0 00 000000', '02 B6 20 000000', '02 F9 20 000000'
            Case { Get-RfidCardUid } '01 A1 20 000000'
            Case { Write-MifareBlock 2 '00112233445566778899AABBCCDDEEFF' } "01 A4 20 02 00 $block", '01 A3 20 02 0000'
            Case { Write-MifareBlock 8 '00112233445566778899AABBCCDDEEFF' -KeyType B } "01 5B 20 08 00 $block", '01 5C 20 08 0000'
            Case { Set-MifareSectorKey 1 -NewKeyA $KeyA -NewKeyB $KeyA -Access 787788 } "03 C3 20 $key 78778869 $key", "03 C4 20 $factory", '01 A5 20 07 0000'
            Case { Set-MifareSectorKey 2 -NewKeyA $KeyA -NewKeyB $KeyA -Access 787788 } '01 5A 20 0B 0000'
            Case { Set-MifareValue 2 0x12345678; Set-MifareValue 9 -1 -KeyType B } '01 A6 20 02 00 78563412', '01 59 20 09 00 FFFFFFFF'
            Case { Update-MifareValue 6 -Decrement 58; Update-MifareValue 10 -Decrement 58 -KeyType B } '01 A7 20 06 00 3A000000', '01 58 20 0A 00 3A000000'
            Case { Update-MifareValue 6 -Increment 58; Update-MifareValue 10 -Increment 58 -KeyType B } '01 A8 20 06 00 3A000000', '01 57 20 0A 00 3A000000'
            Case { Get-MifareValue 6; Get-MifareValue 10 -KeyType B } '01 A9 20 06 0000', '01 56 20 0A 0000'
            Case { Get-RfidReaderSetting } '02 B1 20 000000', '02 B2 20 000000', '02 B8 20 000000', '02 B9 20 000000'
            Case { Read-RfidReaderMemory 3 20 } '02 B5 20 03 10 00', '02 B5 20 13 04 00'
            Case { Write-RfidReaderMemory 5 '12 34 56 78 09' } '03 C5 20 05 1234567809'
            Case { Set-RfidReaderSetting -Address 0x55 } '03 C0 00 55 0000'
            Case { Set-RfidReaderSetting -AutoRead UidAndBlock -AutoReadBlock 13 -Buzzer $false } '03 C1 20 04 0D 00', '03 C2 20 000000'
            Case { Set-RfidReaderSetting -AutoReadInterval 10 -BeepLength 30 } '03 C6 20 0A 1E 00'
            Case { Set-RfidReaderBaud 19200 } '03 C7 20 03 0000'
            Case { Set-RfidReaderSetting -AutoReadRepeat $true -Wiegand wiegand34 } '03 C8 20 01 0000', '03 C9 20 02 0000'
            Case { Set-RfidReaderSetting -AutoRead Uid -AutoReadUpload Poll; Watch-RfidCard -Count 1 } '03 C1 20 02 00 01', '04 D0 20 000000'
            Case { Send-RfidSignal -BeepMs 10 } '04 D1 20 000000', '04 D2 20 000000'
            Case { Restart-RfidReader } '55 F0 20 000000'
        )
        Rfid2  = @(
            Case { $port = $simulator; Disconnect-RfidReader; Connect-RfidReader -Simulator $port } '02', '01'
            Case { Set-RfidReaderSetting -AutoSeek $true -Antenna 2; Set-RfidReaderSetting -Field $false } '03 07', '03 06'
            Case { Suspend-RfidReader } '04 00'
            Case { Send-RfidSignal -Led 'Red, Blue' -BeepMs 100 } '05 05', '06 0A'
            Case { Set-RfidReaderBaud 2400; Restart-RfidReader } '08 05', '07'
            Case { Set-RfidReaderSetting -AutoSeekIntervalMs 160 -MultiCard $false } '70 10', '09 00'
            Case { Set-Content fw.bin ([byte[]](, 0xAB * 129)) -AsByteStream; Update-RfidReaderFirmware fw.bin -Force } "0F 0100 $('AB' * 128)", "0F 0200 AB $('00' * 127)"
            Case { Suspend-RfidCard; Get-RfidCardUid -SkipHalted -ErrorAction Ignore } '71 00', '7C 00', '71 01'
            Case { Read-MifareBlock 4; Read-MifareBlock 8 -KeyType B } "72 00 04 $factory", "72 01 08 $factory"
            Case { Read-MifareBlock 132-135; Read-MifareBlock -Sector 32 } "73 00 21 $factory", "74 00 80 0F $factory", "72 00 8F $factory" -Card 4K
            Case { Write-MifareBlock 5 ('00112233445566778899AABBCCDDEEFF' * 3) } "75 00 08 $factory $block", "76 00 05 02 $factory $block $block"
            Case { Set-MifareValue 4 0x12345678; Get-MifareValue 4 } "77 00 04 $factory 78563412", "78 00 04 $factory"
            Case { Update-MifareValue 6 -Increment 258; Update-MifareValue 6 -Decrement 1 } "79 00 06 $factory 02010000", "7A 00 06 $factory 01000000"
            Case { Copy-MifareValue 6 5 } "7B 00 06 05 $factory"
            Case { Set-RfidReaderKey 31 FFFFFFFFFFFF; Read-MifareBlock 8 -KeySlot 31 -KeyType B } "7D 1F $factory", '72 7F 08 000000000000'
            Case { Invoke-RfidApdu '00 84 00 00 08' } '03 01', '7E 00', '7F 0084000008' -Card CpuCard
            Case { Write-UltralightPage 4 'CAFE0001' } '81 04 CAFE0001', '80 04' -Card Ntag213 -Uid '04112233445566'
            Case { Reset-Sam 2 -BaudRate 57600 -PpsBaudRate 57600; Invoke-SamApdu '00 84 00 00 08' -Slot 2 } '90 02 03', '91 02', '92 02 05', '93 02 0084000008'
            Case { Invoke-RfidApdu '00 84 00 00 08'; Suspend-RfidCard -Technology Iso14443B } '94 01', '95 00 00 01', '7F 0084000008', '96 11223344' -Card Iso14443B
        )
    }
}

BeforeAll {
    . "$PSScriptRoot/Common.ps1"

    function ConvertTo-Frame($Family, $Hex) {
        $bytes = [Convert]::FromHexString(($Hex -replace ' '))
        $rest = @($bytes | Select-Object -Skip 1)
        $body = switch ($Family) {
            Rfm13x { @(0, $bytes.Count) + $bytes }
            Yumin { @($bytes[0], ($bytes.Count + 2)) + $rest }
            Rfid2 { @(($bytes.Count + 1), $bytes[0], 0) + $rest }
        }
        $xor = $sum = 0
        foreach ($byte in $body) { $xor = $xor -bxor $byte; $sum = ($sum + $byte) % 256 }
        $frame = switch ($Family) {
            Rfm13x { @(2) + $body + $xor }
            Yumin { $body + (255 - $xor) }
            Rfid2 { 2; $body + $sum | ForEach-Object { if ($_ -in 2, 3, 16) { 16 }; $_ }; 3 }
        }
        [BitConverter]::ToString([byte[]]$frame) -replace '-', ' '
    }
}

Describe '<Family> on the wire' -ForEach ('Rfm13x', 'Yumin', 'Rfid2' | ForEach-Object { @{ Family = $_; Cases = $cases[$_] } }) {
    BeforeEach { Push-Location $TestDrive }
    AfterEach { Close-Everything; Pop-Location }

    It '<Script>' -ForEach $Cases {
        $simulated = New-RfidSimulatedCard $Card -Uid $Uid
        if ($Card -eq '1K') {
            6, 10 | ForEach-Object { $simulated.SetBlock($_, '640000009BFFFFFF6400000006F906F9') }
            $simulated.SetBlock(11, 'FFFFFFFFFFFF7F078869FFFFFFFFFFFF')
        }
        $simulator = Use-Simulator $Family $simulated
        $factory = 'FFFFFFFFFFFF'
        $ErrorActionPreference = 'Stop'

        $null = & $Script

        ($simulator.TakeRequests() -join '|') + '|' | Should -Match (($Wire | ForEach-Object { "(^|(?<=\|))$(ConvertTo-Frame $Family $_)\|" }) -join '.*')
    }

    It 'has a case and a line in the docs for every opcode' {
        $driven = $Cases.Wire | ForEach-Object { ($_ -split ' ')[$Family -eq 'Yumin' ? 1 : 0] } | Sort-Object -Unique
        $driven.Count | Should -Be @{ Rfm13x = 28; Yumin = 37; Rfid2 = 35 }[$Family]
        $documented = (Get-Content "$Root/docs/$($Family.ToLower()).md") -match '^\| `[0-9A-F]{2}`' | ForEach-Object { [regex]::Matches($_.Split('|')[1], '[0-9A-F]{2}').Value }
        $documented | Sort-Object | Should -Be $driven
    }
}
