# With no port it runs on a simulator of each family, behind a pseudo-terminal.
param([string] $Port, [int] $ScratchSector = $(if ($Port) { 0 } else { 9 }), [string] $ReportPath)

BeforeDiscovery { $targets = if ($Port) { $Port } else { 'Rfm13x', 'Yumin', 'Rfid2' } }

Describe 'The reader <_>' -ForEach $targets {
    BeforeAll {
        . "$PSScriptRoot/../Common.ps1"
        $probes = . "$PSScriptRoot/Probes.ps1"
        if ($Port) {
            $reader = Connect-RfidReader $Port
        }
        else {
            $simulated = New-RfidSimulatedCard
            $simulated.SetBlock($ScratchSector * 4 + 1, 'C0FFEE00' * 4)
            $before = Get-Memory $simulated
            $reader = Connect-RfidReader (Start-RfidSimulator (New-RfidSimulator $_ $simulated)).Port -CommandGapMs 0 -TimeoutMs 400
        }

        $technology = 'Iso14443A', 'Iso14443B', 'Iso15693' | Where-Object { $_ -eq 'Iso14443A' -or $reader.Capabilities -contains $_ } |
            Where-Object { Get-RfidCardUid -Technology $_ -ErrorAction Ignore } | Select-Object -First 1
        if (-not $technology) { throw 'Lay a card on the reader and leave it there.' }
        $card = Get-RfidCardUid -Technology $technology
        $scratchBlock = $ScratchSector * 4
        $readsTrailers = $reader.Capabilities -contains 'ReadTrailer'
        $findings = [ordered]@{}

        function Invoke-Probes([bool] $Writes) {
            foreach ($entry in $probes[$reader.Protocol].GetEnumerator() | Where-Object { $_.Value.Run -and ($_.Value.Needs -eq 'Scratch') -eq $Writes }) {
                if ($Writes -or $card.Type -match "$($entry.Value.Needs)") {
                    $null = Get-RfidCardUid -Technology $technology
                    $findings[$entry.Key] = try { & $entry.Value.Run } catch { "Failed: $($_.FullyQualifiedErrorId)" }
                }
            }
        }
    }

    AfterAll {
        if ($reader -and $ReportPath) {
            $assumptions = Get-Content "$Root/docs/$($reader.Protocol.ToLower()).md"
            $lines = foreach ($entry in $probes[$reader.Protocol].GetEnumerator()) {
                $open = if (-not $entry.Value.Run) { 'no safe probe' } elseif ($entry.Value.Needs -eq 'Scratch') { 'needs -ScratchSector' } else { "needs a card of type $($entry.Value.Needs -replace '\|', ' or ')" }
                "$($assumptions -match "^\| $($entry.Key) \|") $(if ($findings.Contains($entry.Key)) { $findings[$entry.Key] } else { "Not settled: $open" }) |"
            }
            Set-Content -LiteralPath $ReportPath (@(
                    '# RfidPS hardware report', '', "$($reader.Protocol), firmware $($reader.Firmware), at $($reader.BaudRate) baud, with a card of type $($card.Type).", ''
                    '## Assumptions', '', '| Id | Assumed | Observed |', '|---|---|---|') + $lines)
        }
        $reader | Disconnect-RfidReader
        if (-not $Port) { Stop-RfidSimulator }
    }

    It 'tells its settings' {
        (Get-RfidReaderSetting).Protocol | Should -Be $reader.Protocol
    }

    It 'sees the same card each time, and reports it once while it lies there' {
        (Get-RfidCardUid -Technology $technology).Uid | Should -Be $card.Uid
        (Watch-RfidCard -Technology $technology -TimeoutSeconds 0.5 -Count 2).Uid | Should -Be $card.Uid
    }

    It 'answers the probes that only read' {
        Invoke-Probes -Writes $false
        $findings.Values -like 'Failed*' | Should -BeNullOrEmpty
        $findings.Count | Should -BeGreaterThan 0
    }

    It 'writes, counts and re-keys in the scratch sector, and puts it back' -Skip:(-not $ScratchSector) {
        $ErrorActionPreference = 'Stop'
        $testKeys = @{ NewKeyA = 'A0A1A2A3A4A5'; NewKeyB = 'B0B1B2B3B4B5'; Access = '7F0788' }
        $saved = $card | Read-MifareBlock -Sector $ScratchSector
        $trailer = if ($readsTrailers) { $saved[3].Hex } else { '000000000000FF078069FFFFFFFFFFFF' }
        if ($trailer.Substring(12, 6) -ne 'FF0780') { throw 'The scratch sector must have the factory access conditions.' }
        try {
            Invoke-Probes -Writes $true
            $card | Write-MifareBlock ($scratchBlock + 1) -Text 'RfidPS hardware kit'
            ($card | Read-MifareBlock ($scratchBlock + 2)).Text | Should -Be 'kit'
            $null = $card | Set-MifareValue $scratchBlock 100
            ($card | Update-MifareValue $scratchBlock -Decrement 30).Value | Should -Be 70
            1..2 | ForEach-Object { ($card | Set-MifareSectorKey $ScratchSector @testKeys).Status } | Should -Be Changed, AlreadySet
        }
        finally {
            $null = $card | Set-MifareSectorKey $ScratchSector -Key $testKeys.NewKeyB, FFFFFFFFFFFF -NewKeyA FFFFFFFFFFFF -NewKeyB $trailer.Substring(20) -Access $trailer.Substring(12, 8)
            $card | Write-MifareBlock $scratchBlock (-join $saved[0..2].Hex)
        }
        ($card | Read-MifareBlock -Sector $ScratchSector).Hex | Should -Be $saved.Hex
        if (-not $Port) { Get-Memory $simulated | Should -Be $before }
    }
}
