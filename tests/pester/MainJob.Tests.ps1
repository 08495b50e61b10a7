BeforeAll { . "$PSScriptRoot/Common.ps1" }

Describe 'The main job over a serial port on <_>' -ForEach Rfm13x, Yumin, Rfid2 {
    BeforeAll { $family = $_ }
    AfterEach { Close-Everything }

    It 're-keys 100 cards' {
        $cards = New-RfidSimulatedCard -Count 100
        $simulator = New-RfidSimulator $family -Card $cards
        (Connect-RfidReader (Start-RfidSimulator $simulator).Port -CommandGapMs 0).Protocol | Should -Be $family

        Watch-RfidCard -Count 100 |
            Set-MifareSectorKey -Sector 1-15 -NewKeyA 112233445566 -NewKeyB 665544332211 -Access 787788 |
            Export-Csv "$TestDrive/rekeyed.csv"

        $rows = Import-Csv "$TestDrive/rekeyed.csv"
        $rows.Uid | Should -Be $cards.Uid
        $rows | ForEach-Object { "$($_.Status) $($_.ChangedSectors)" } | Select-Object -Unique | Should -Be 'Changed 1-15'
        $cards | ForEach-Object { "$($_.WriteCount) $($_.GetBlock(3))" } | Select-Object -Unique | Should -Be '15 FFFFFFFFFFFFFF078069FFFFFFFFFFFF'
        $(foreach ($card in $cards) { foreach ($sector in 1..15) { $card.GetBlock($sector * 4 + 3) } }) | Sort-Object -Unique | Should -Be '11223344556678778869665544332211'
        $simulator.EepromWrites | Should -Be ($family -eq 'Yumin' ? 2 : 0)
    }

    It 'gives one bad card one error and one row, and goes on' {
        $cards = (New-RfidSimulatedCard -Count 3) + (New-RfidSimulatedCard CpuCard) + (New-RfidSimulatedCard)
        $cards[1].SetBlock(63, '0C0C0C0C0C0C787788690D0D0D0D0D0D')
        $null = Use-Simulator $family $cards
        $rows = Watch-RfidCard -Count 5 | Set-MifareSectorKey 1-15 -NewKeyA $KeyA -NewKeyB $KeyB -Access 787788 -ErrorVariable failures -ErrorAction SilentlyContinue
        $rows.Status | Should -Be Changed, Failed, Changed, Failed, Changed
        $failures.FullyQualifiedErrorId -replace ',.*' | Should -Be AuthenticationFailed, WrongCardType
        $failures[0].TargetObject | Should -Be $cards[1].Uid
        $cards[1].WriteCount | Should -Be 0
    }

    It 'changes nothing under -WhatIf' {
        $simulator = Use-Simulator $family
        Set-MifareSectorKey 1 -NewKeyA $KeyA -NewKeyB $KeyB -Access 787788 -WhatIf | Should -BeNullOrEmpty
        $simulator.Card.WriteCount + $simulator.EepromWrites | Should -Be 0
    }

    It 'does not write a card that has taken the place of the piped one' {
        $simulator = Use-Simulator $family
        $piped = Get-RfidCardUid
        $simulator.Present(($other = New-RfidSimulatedCard -Uid '55667788'))
        Assert-Failure CardChanged '11223344*55667788' { $piped | Set-MifareSectorKey 1 -NewKeyA $KeyA -NewKeyB $KeyB -Access 787788 }
        Assert-Failure CardChanged '11223344*55667788' { $piped | ConvertTo-Csv | ConvertFrom-Csv | Write-MifareBlock 4 -Text x }
        $other.WriteCount | Should -Be 0
    }

    It 'tells a missing card from a wrong key and a wrong type' {
        $simulator = Use-Simulator $family
        Assert-Failure AuthenticationFailed 'sector 1 of card 11223344*-Key' { Read-MifareBlock 4 -Key $KeyA }
        Assert-Failure WrongCardType 'lacks sector 39' { Set-MifareSectorKey 1, 39 -NewKeyA $KeyA -NewKeyB $KeyB -Access 787788 }
        $simulator.RemoveCard()
        Assert-Failure NoCard 'Place one' { Read-MifareBlock 4 }
        $row = Set-MifareSectorKey 1 -NewKeyA $KeyA -NewKeyB $KeyB -Access 787788 -ErrorAction Ignore
        $row.Status | Should -Be Failed

        $simulator.Present(($later = New-RfidSimulatedCard))
        Assert-Failure NoCard 'no UID' { $row | Write-MifareBlock 4 -Text x }
        $later.WriteCount | Should -Be 0
    }

    It 'shows no key in any stream, error or view' {
        $simulator = Use-Simulator $family
        $simulator.Card.SetBlock(15, "${KeyA}FF078069$KeyB")
        $simulator | Add-RfidSimulatorFault -Fault ReplyLate, Rubbish -Probability 0.03 -Seed 1
        $all = & {
            $VerbosePreference = $DebugPreference = $WarningPreference = 'Continue'
            Set-MifareSectorKey 1-2 -NewKeyA A1A2A3A4A5A6 -NewKeyB B1B2B3B4B5B6 -Access 787788
            Write-MifareBlock 4 -Text x -Key A1A2A3A4A5A6
            Read-MifareBlock -Sector 1-4 -Key $KeyA
            Set-MifareValue 5 1 -Key $KeyB
            ($dump = Backup-MifareCard -Key $KeyA, $KeyB)
            $dump.Blocks
            Restore-MifareCard -Dump $dump
            Invoke-RfidCommand 0x35 $KeyA -WhatIf:($family -eq 'Yumin')
        } *>&1 | ForEach-Object { $_ }
        $text = ($all | Out-String -Width 400) + ($all | Format-List | Out-String) + ($all | Where-Object { $_ -is [Management.Automation.ErrorRecord] } | Get-Error | Out-String)
        $text | Should -Match '\*\* \*\*'
        $text -replace '[\s:,-]' | Should -Not -Match 'A1A2A3|A4A5A6|B1B2B3|B4B5B6'
    }
}

Describe 'A Yumin reader in auto-read mode <Mode>, <Upload>' -ForEach @(
    foreach ($mode in 'Uid', 'Block', 'UidAndBlock') { foreach ($upload in 'Push', 'Poll') { @{ Mode = $mode; Upload = $upload } } }
) {
    AfterEach { Close-Everything }

    It 'does the job, shows the block, and stays in its mode' {
        $cards = New-RfidSimulatedCard -Count 3
        $cards | ForEach-Object { $_.SetBlock(1, $_.Uid * 4) }
        $null = Connect-RfidReader (Start-RfidSimulator (New-RfidSimulator Yumin $cards)).Port -Protocol Yumin -CommandGapMs 0
        $block = $Mode -eq 'Uid' ? @{} : @{ AutoReadBlock = 1 }
        Set-RfidReaderSetting -AutoRead $Mode -AutoReadUpload $Upload -AutoReadRepeat $true @block

        (Watch-RfidCard -Count 3 -OutVariable seen | Set-MifareSectorKey 1-15 -NewKeyA FFFFFFFFFFFF -NewKeyB $KeyB -Access 787788).Status | Should -Be Changed, Changed, Changed
        $cards | ForEach-Object { $_.GetBlock(7) | Should -Be "FFFFFFFFFFFF78778869$KeyB" }
        $seen | ForEach-Object { $_.Hex | Should -Be ($Mode -eq 'Uid' ? $null : $_.Uid * 4) }
        (Get-RfidReaderSetting).AutoRead | Should -Be $Mode
    }
}
