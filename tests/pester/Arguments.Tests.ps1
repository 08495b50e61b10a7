BeforeAll { . "$PSScriptRoot/Common.ps1" }

Describe 'Arguments' {
    BeforeEach { $simulator = Use-Simulator Rfid2 }
    AfterEach { Close-Everything }

    It 'takes the unquoted key <_> as typed' -ForEach '001122334455', '1234567890E1', '12345678901D', '112233445566', '000000000000', '1E1000000000', '0x0A0B0C0D0E0F', 'a0:b1:c2:d3:e4:f5' {
        $null = & ([scriptblock]::Create("Set-MifareSectorKey 1 -NewKeyA $_ -NewKeyB:$_ -Access 787788; Read-MifareBlock 4 -Key $_ -ErrorAction Stop"))
        $key = $_ -replace '0x|:'
        $simulator.Card.GetBlock(7) | Should -Be "${key}78778869$key"
    }

    It 'takes keys as bytes, a SecureString, a key object and a list' {
        $bytes = [byte[]](0xA1, 0xA2, 0xA3, 0xA4, 0xA5, 0xA6)
        $random = New-MifareKey
        $null = Set-MifareSectorKey 1 -NewKeyA $bytes -NewKeyB $random -Access ReadAWriteB
        $simulator.Card.GetBlock(7) | Should -Be "${KeyA}78778869$($random.ToPlainText())"
        foreach ($key in (ConvertTo-SecureString $KeyA -AsPlainText), $bytes, @(112233445566, $bytes), @(0xA1, 0xA2, 0xA3, 0xA4, 0xA5, 0xA6)) {
            (Read-MifareBlock 4 -Key $key).Block | Should -Be 4
        }
    }

    It 'refuses <Script> before anything is sent' -ForEach @(
        @{ Script = { Read-MifareBlock 4 -Key 001122334455, FFFFFFFFFFFF }; Id = ''; Message = 'quotes' }
        @{ Script = { $key = 1234567890E1; Read-MifareBlock 4 -Key $key }; Id = ''; Message = 'quotes' }
        @{ Script = { $apdu = 0084000008; Invoke-SamApdu $apdu }; Id = ''; Message = 'quotes' }
        @{ Script = { Set-MifareSectorKey 1 -NewKeyA A1A2A3A4A5 }; Id = ''; Message = 'exactly 6 bytes' }
        @{ Script = { Set-MifareSectorKey 1 -NewKeyA $null -NewKeyB $KeyB }; Id = ''; Message = 'null' }
        @{ Script = { Set-MifareSectorKey 40 -NewKeyA $KeyA }; Id = ''; Message = 'no sector 40' }
        @{ Script = { Set-MifareSectorKey 1 }; Id = 'InvalidArgument'; Message = 'nothing to change' }
        @{ Script = { Set-MifareSectorKey 1 -Access 000000 -Force }; Id = 'UnsafeWrite'; Message = 'malformed' }
        @{ Script = { Set-MifareSectorKey 1 -Access F0FF00 }; Id = 'UnsafeWrite'; Message = '-Force' }
        @{ Script = { Write-MifareBlock 7 ([byte[]]::new(16)) }; Id = 'UnsafeWrite'; Message = 'trailer of sector 1' }
        @{ Script = { Write-MifareBlock 0 -Text x }; Id = 'UnsafeWrite'; Message = 'UID' }
        @{ Script = { Write-MifareBlock 4 'AABB' }; Id = 'InvalidArgument'; Message = 'written whole' }
        @{ Script = { Set-MifareValue 7 1 }; Id = 'UnsafeWrite'; Message = 'trailer' }
        @{ Script = { Update-MifareValue 4 -Increment -1 }; Id = 'ValueOutOfRange'; Message = 'from 0' }
        @{ Script = { Update-MifareValue 4 -Decrement 2.5 }; Id = 'ValueOutOfRange'; Message = 'whole number' }
        @{ Script = { Write-UltralightPage 3 '00000001' }; Id = 'UnsafeWrite'; Message = '-Force' }
        @{ Script = { Invoke-SamApdu '00 A4 04 00 05 01' }; Id = 'InvalidArgument'; Message = 'announces 5' }
        @{ Script = { Read-MifareBlock 4 -KeySlot 32 }; Id = 'InvalidArgument'; Message = '0 to 31' }
    ) {
        Assert-Failure $Id $Message $Script
        $simulator.TakeRequests() | Should -BeNullOrEmpty
    }

    It 'takes the range <_>' -ForEach '4-6', '4..6', '(4..6)', '4,5,6', '4,5-6', "'4, 5..6'" {
        (& ([scriptblock]::Create("Read-MifareBlock $_"))).Block | Should -Be 4, 5, 6
    }

    It 'takes an APDU that is typed as bare digits' {
        (Invoke-SamApdu 8084000004).Data.Count | Should -Be 4
        (Invoke-SamApdu 0084000008).Data.Count | Should -Be 8
    }

    It 'warns of a key B that will be readable, once' {
        $null = Set-MifareSectorKey 1-3 -NewKeyB $KeyB -WarningVariable kept
        $null = Set-MifareSectorKey 4-5 -NewKeyB $KeyB -Access Factory -WarningVariable given
        @($kept).Count, @($given).Count | Should -Be 1, 1
        "$kept" | Should -BeLike '*readable*useless*'
    }

    It 'completes <Line>' -ForEach @(
        @{ Line = 'Connect-RfidReader x -Protocol Y'; First = 'Yumin' }
        @{ Line = 'Set-RfidReaderBaud 1'; First = '1200' }
        @{ Line = 'Set-MifareSectorKey 1 -Access Pu'; First = 'Purse' }
        @{ Line = 'New-RfidSimulatedCard Nt'; First = 'Ntag213' }
        @{ Line = 'Read-MifareBlock 4 -KeyType '; First = 'A' }
        @{ Line = 'Get-RfidCardUid -Reader '; First = 'simulator*' }
    ) {
        (TabExpansion2 $Line $Line.Length).CompletionMatches[0].CompletionText | Should -BeLike $First
    }

    It 'gives output that survives JSON and remoting' {
        $row = Set-MifareSectorKey 1-2 -NewKeyA $KeyA -NewKeyB $KeyB -Access 787788
        foreach ($copy in ($row | ConvertTo-Json -WarningAction Stop | ConvertFrom-Json), [Management.Automation.PSSerializer]::Deserialize([Management.Automation.PSSerializer]::Serialize($row))) {
            "$($copy.Status) $($copy.ChangedSectors)" | Should -Be 'Changed 1 2'
            $copy | Out-String | Should -Match Changed
            ($copy | Read-MifareBlock 4 -Key $KeyA).Uid | Should -Be '11223344'
        }
    }
}
