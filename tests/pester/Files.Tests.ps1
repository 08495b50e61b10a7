BeforeAll { . "$PSScriptRoot/Common.ps1" }

Describe 'Backup and restore on <_>' -ForEach Rfm13x, Yumin, Rfid2 {
    BeforeAll { $family = $_ }
    BeforeEach { Push-Location (New-Item -ItemType Directory "$TestDrive/$(New-Guid)") }
    AfterEach { Close-Everything; Pop-Location }

    It 'carries a 4K card with a 7-byte UID to another' {
        $source, $target = '04112233445566', '04AABBCCDDEEFF' | ForEach-Object { New-RfidSimulatedCard 4K -Uid $_ }
        1..255 | ForEach-Object { $source.SetBlock($_, ($_ % ($_ -lt 128 ? 4 : 16) -eq ($_ -lt 128 ? 3 : 15)) ? $NewTrailer : ('{0:X2}' -f $_) * 16) }
        $simulator = Use-Simulator $family $source
        $dump = Backup-MifareCard -Key $KeyA, $KeyB -Path 'card [1].nfc'
        $dump.Uid, $dump.IsComplete, $dump.Blocks[143].Hex | Should -Be $source.Uid, ($family -ne 'Yumin'), ($family -eq 'Yumin' ? "${KeyA}????????$KeyB" : $NewTrailer)

        $simulator.Present($target)
        $result = Restore-MifareCard 'card [1].nfc' -Access 787788
        "$($result.Status) $($result.Skipped)" | Should -BeLike 'Changed block 0 *'
        Get-Memory $target | Select-Object -Skip 1 | Should -Be (Get-Memory $source | Select-Object -Skip 1)
        (Import-MifareDump 'card [1].nfc' | Restore-MifareCard -Access 787788).Status | Should -Be AlreadySet
        $target.WriteCount | Should -Be 255
    }

    It 'marks what it could not prove, and leaves a fuller file alone' {
        $card = (Use-Simulator $family).Card
        $card.SetBlock(7, $NewTrailer)
        $null = Backup-MifareCard card.mct -Key FFFFFFFFFFFF, $KeyA, $KeyB
        $full = Get-Content card.mct
        $partial = Backup-MifareCard card.mct -Key $KeyA -Force -WarningVariable warning -ErrorVariable failure -ErrorAction SilentlyContinue
        $partial.Blocks[7].Hex | Should -BeLike "$KeyA*[?][?][?][?][?][?][?][?][?][?][?][?]"
        "$warning $($failure.FullyQualifiedErrorId)" | Should -BeLike '*partial*UnsafeWrite*'
        Get-Content card.mct | Should -Be $full
    }

    It 'writes nothing if one sector of the card does not open' {
        $card = (Use-Simulator $family).Card
        $card.SetBlock(60, 'AB' * 16)
        $dump = Backup-MifareCard
        $card.SetBlock(60, '00' * 16)
        $card.SetBlock(7, $NewTrailer)
        (Restore-MifareCard -Dump $dump -ErrorAction Ignore).Status, $card.WriteCount | Should -Be Failed, 0
    }

    It 'writes a file for each piped card' {
        $cards = New-RfidSimulatedCard -Count 3
        $null = Use-Simulator $family $cards
        $null = Watch-RfidCard -Count 3 | Backup-MifareCard -Path backups
        (Get-ChildItem backups | Import-MifareDump).Uid | Should -Be ($cards.Uid | Sort-Object)
    }
}

Describe 'Dumps and helpers' {
    BeforeEach {
        Push-Location (New-Item -ItemType Directory "$TestDrive/$(New-Guid)")
        $card = (Use-Simulator Rfid2).Card
        $card.SetBlock(4, '87D612007829EDFF87D6120011EE11EE')
        $card.SetBlock(7, $NewTrailer)
    }
    AfterEach { Close-Everything; Pop-Location }

    It 'needs -Force to lose unknown bytes, and writes for the owner only' {
        $partial = Backup-MifareCard
        Assert-Failure UnsafeWrite 'sector 1*-Force' { $partial | Export-MifareDump card.bin }
        $partial | Export-MifareDump card.bin -Force
        (Get-ChildItem -Force).Length | Should -Be 1024
        if (-not $IsWindows) { (Get-Item card.bin).UnixMode | Should -Be '-rw-------' }
        Assert-Failure UnsafeWrite 'sector 1*malformed' { Restore-MifareCard card.bin -Force }
    }

    It 'shows a dump decoded, with its keys only when asked' {
        $dump = Backup-MifareCard -Key FFFFFFFFFFFF, $KeyA, $KeyB
        $view = $dump | Out-String -Width 300
        $view | Should -Match 'Value 1234567'
        $view | Should -Match 'Key B may write'
        $view | Should -Not -Match $KeyA
        $dump.ToPlainText() | Should -Match $NewTrailer
    }

    It 'compares dumps, also one that came through serialisation' {
        Backup-MifareCard before.json -Key FFFFFFFFFFFF, $KeyA, $KeyB | Export-Clixml before.xml
        $card.SetBlock(7, "${KeyA}7F078869$KeyA")
        $after = Backup-MifareCard -Key FFFFFFFFFFFF, $KeyA
        foreach ($before in 'before.json', (Import-Clixml before.xml)) {
            Compare-MifareDump $before $after | ForEach-Object { "$($_.Block) $($_.Parts -join '+') $($_.Difference)" } | Should -Be '7 Access+KeyB ************7F078869************'
        }
        Import-Clixml before.xml | Out-String | Should -Match '87D612007829EDFF'
    }

    It 'builds <Hex> from intent' -ForEach @(
        @{ Hex = '787788'; Intent = @{ Read = 'AB'; Write = 'B' } }
        @{ Hex = '7F0788'; Intent = @{ Write = 'AB' } }
        @{ Hex = '08778F'; Intent = @{ Increment = 'B' } }
        @{ Hex = 'FF0780'; Intent = @{ Write = 'A' } }
        @{ Hex = '0F078F'; Intent = @{ Preset = 'readonly' } }
    ) {
        New-MifareAccess @Intent | Should -Be $Hex
    }

    It 'explains access bytes, and refuses rights that no card has' {
        (ConvertFrom-MifareAccess 08778F).Meaning[0, 3] | Should -Be 'Key A or B may read and decrement. Key B may write and increment.', 'Key B may change the keys and change the access bytes.'
        (New-MifareAccess -Write AB, B, None | ConvertFrom-MifareAccess).Write[0..2] | Should -Be AB, B, None
        Assert-Failure InvalidArgument 'AB/B/None/None' { New-MifareAccess -Read B -Write AB }
    }

    It 'derives the key of a sector' {
        New-MifareKey -MasterKey 00112233445566778899AABBCCDDEEFF -Uid F4EA548E -Sector 5 -AsPlainText | Should -Be '060801E2E716'
        New-MifareKey -AsPlainText | Should -Not -Be (New-MifareKey -AsPlainText)
    }

    It 'spells a UID as door systems do, and back' {
        (Convert-RfidUid 1EA68671).DecimalReversed | Should -Be '1904649758'
        (Convert-RfidUid AA3F9B1A).Wiegand26ReversedHex | Should -Be '9B3FAA'
        (Convert-RfidUid 155, 16298 -From Wiegand26Reversed).Hex | Should -Be 'AA3F9B'
        foreach ($spelling in 'HexReversed', 'Decimal', 'DecimalReversed', 'Wiegand34', 'Wiegand34Reversed') {
            (Convert-RfidUid (Convert-RfidUid 00112233).$spelling -From $spelling).Hex | Should -Be '00112233'
        }
        (Get-RfidCardUid | Convert-RfidUid).HexReversed | Should -Be '44332211'
    }
}
