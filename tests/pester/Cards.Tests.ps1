BeforeAll { . "$PSScriptRoot/Common.ps1" }

Describe 'MIFARE Classic on <_>' -ForEach Rfm13x, Yumin, Rfid2 {
    BeforeAll { $family = $_ }
    BeforeEach { $card = (Use-Simulator $family).Card }
    AfterEach { Close-Everything }

    It 'lays 64 bytes from block 4 into blocks 4, 5, 6 and 8' {
        Write-MifareBlock 4 ([byte[]](1..64))
        4, 5, 6, 8 | ForEach-Object { $card.GetBlock($_).Substring(0, 2) } | Should -Be '01', '11', '21', '31'
        $card.WriteCount | Should -Be 4
        (Read-MifareBlock 8).Data | Should -Be (49..64)
    }

    It 'finds the key that may write, and says when none was given' {
        $card.SetBlock(7, $NewTrailer)
        Assert-Failure AccessDenied 'write block 4*Nothing was written' { Write-MifareBlock 4 -Text 'Zoë' -Key $KeyA }
        Write-MifareBlock 4 -Text 'Zoë' -Key $KeyA, $KeyB
        (Read-MifareBlock 4 -Key $KeyA).Text | Should -Be 'Zoë'
    }

    It 'writes nothing if a later sector does not open' {
        $card.SetBlock(11, $NewTrailer)
        Assert-Failure AuthenticationFailed 'sector 2' { Write-MifareBlock 6 ([byte[]]::new(32)) }
        $card.WriteCount | Should -Be 0
    }

    It 'keeps a value within its range' {
        Assert-Failure InvalidValueBlock 'Set-MifareValue' { Update-MifareValue 4 -Increment 1 }
        Assert-Failure InvalidValueBlock 'block 4' { Get-MifareValue 4 }
        $null = Set-MifareValue 4 2147483647
        Assert-Failure ValueOutOfRange 'unchanged' { Update-MifareValue 4 -Increment 1 }
        $null = Set-MifareValue 4 5
        Assert-Failure ValueOutOfRange '-Force' { Update-MifareValue 4 -Decrement 6 }
        (Update-MifareValue 4 -Decrement 6 -Force).Value | Should -Be -1
        (Copy-MifareValue 4 5), (Copy-MifareValue 4 9) | ForEach-Object { $card.GetBlock($_.Block) | Should -BeLike 'FFFFFFFF00000000FFFFFFFF*' }
    }
}

Describe 'Other cards on <_>' -ForEach Rfm13x, Rfid2 {
    BeforeAll { $family = $_ }
    AfterEach { Close-Everything }

    It 'guards the lock and configuration pages of <Type>' -ForEach @{ Type = 'Ntag213'; Locks = 0x28 }, @{ Type = 'Ntag215'; Locks = 0x82 }, @{ Type = 'Ntag216'; Locks = 0xE2 } {
        $card = (Use-Simulator $family (New-RfidSimulatedCard $Type)).Card
        Assert-Failure UnsafeWrite '-Force' { Write-UltralightPage ($Locks - 1) '0102030401000000' }
        Assert-Failure UnsafeWrite '-Force' { Write-UltralightPage ($Locks + 3) '01020304' }
        Assert-Failure WrongCardType 'no page' { Read-UltralightPage (($Locks + 3)..($Locks + 5)) }
        $card.WriteCount | Should -Be 0
        Write-UltralightPage ($Locks - 1) '01020304'
        Write-UltralightPage $Locks '01000000' -Force -ErrorAction Stop
        Write-UltralightPage ($Locks + 3) '01020304' -Force -WarningVariable warning -ErrorAction Stop
        (Read-UltralightPage ($Locks - 1), $Locks).Hex | Should -Be '01020304', '010000BD'
        "$warning" | Should -BeLike '*not verified*'
    }

    It 'reports a locked page and bits that cannot be cleared' {
        $null = Use-Simulator $family (New-RfidSimulatedCard Ntag213)
        Write-UltralightPage 2 '00001000' -Force -ErrorAction Stop
        Assert-Failure AccessDenied 'page 4' { Write-UltralightPage 4 '01020304' }
        Assert-Failure VerificationFailed 'page 3' { Write-UltralightPage 3 '00000001' -Force }
        Assert-Failure WrongCardType 'MIFARE Classic' { Read-MifareBlock 4 }
    }

    It 'follows 61xx and 6Cxx unless told not to, in one session' {
        $simulator = Use-Simulator $family (New-RfidSimulatedCard CpuCard)
        (Invoke-RfidApdu '00 A4 04 00 02 3F00').Hex | Should -Be '6F0484023F00'
        (Invoke-RfidApdu '00 CA 00 00 00').Hex | Should -Be '526669645053'
        $null = $simulator.TakeRequests()
        (Invoke-RfidApdu '00 CA 00 00 00' -Raw).StatusWord | Should -Be '6C06'
        $simulator.TakeRequests().Count | Should -Be 1
        Invoke-RfidApdu '00 FF 00 00' | ForEach-Object { "$($_.Success) $($_.Meaning)" } | Should -Be 'False Instruction not supported'
        (Get-RfidCardUid).Type | Should -Be CpuCard
    }

    It 'activates a card that has replaced the last one' {
        $simulator = Use-Simulator $family (New-RfidSimulatedCard CpuCard)
        $first = Invoke-RfidApdu '00 84 00 00 04'
        $simulator.Present(($second = New-RfidSimulatedCard CpuCard))
        (Invoke-RfidApdu '00 84 00 00 04').Uid | Should -Be $second.Uid
        Assert-Failure CardChanged $second.Uid { $first | Invoke-RfidApdu '00 84 00 00 04' }
    }

    It 'lists several cards and writes the one that is piped' {
        $cards = New-RfidSimulatedCard -Count 3
        (Use-Simulator $family).Present($cards)
        $found = Get-RfidCardUid -All
        $found.Uid | Should -Be $cards.Uid
        $found[2] | Write-MifareBlock 4 -Text third
        $cards.WriteCount | Should -Be 0, 0, 1
    }
}

Describe 'SAMs' {
    AfterEach { Close-Everything }

    It 'resets a SAM on first use only, and decodes its ATR' {
        $simulator = Use-Simulator Rfid2
        1..2 | ForEach-Object { (Invoke-SamApdu '00 84 00 00 08').StatusWord | Should -Be 9000 }
        $simulator.TakeRequests().Count | Should -Be 3
        Reset-Sam | ForEach-Object { "$($_.Convention) $($_.Protocols -join '+') $($_.Fi) $($_.HistoricalText) $($_.IsValid)" } | Should -Be 'Direct T=0+T=1 372 RfidPS True'
        Assert-Failure ReaderError 'slot 3 holds a SAM' { Invoke-SamApdu '00 84 00 00 08' -Slot 3 }
        Assert-Failure ReaderError 'no slot 7' { Reset-Sam 7 }
    }
}
