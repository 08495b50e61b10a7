BeforeDiscovery {
    $pages = Get-ChildItem "$PSScriptRoot/../../docs/cmdlets" | ForEach-Object { @{ Page = & "$PSScriptRoot/../../build/Read-HelpPage.ps1" $_.FullName } }
}

BeforeAll {
    . "$PSScriptRoot/Common.ps1"

    # What an example takes for granted: a reader on COM3 with a fitting card, and the files that it names.
    function Initialize-Example($Name, $Code) {
        $family = switch -Regex ("$Name $Code") { 'ReaderMemory|-AutoRead|-Address' { 'Yumin'; break } 'Iso15693|CardCommand|Find-|Connect-|Invoke-RfidCommand' { 'Rfm13x'; break } default { 'Rfid2' } }
        $type = switch -Regex ("$Name $Code") { 'Ultralight|CardCommand' { 'Ntag213'; break } 'Iso15693' { 'Iso15693'; break } 'RfidApdu' { 'CpuCard'; break } default { '1K' } }
        $cards = @(New-RfidSimulatedCard $type -Count ($Code -match 'Watch-|Provisioning' ? 3 : 1))
        if ($type -eq '1K') { $cards | ForEach-Object { $_.SetBlock(8, '640000009BFFFFFF6400000008F708F7') } }
        Copy-Item $BadgeProfile profile.json
        Copy-Item "$Root/examples/roster.csv" roster.csv
        Set-Content site.keys FFFFFFFFFFFF, 112233445566, 665544332211
        Set-Content firmware.bin ([byte[]]::new(300)) -AsByteStream
        if ($Code -match 'card\.json|badges\.jsonl' -and $Name -ne 'Invoke-RfidProvisioning') {
            $null = Use-Simulator Rfid2 $cards[0]
            $null = Backup-MifareCard card.json
            if ($Code -match 'badges') { $null = Invoke-RfidProvisioning profile.json -Secret $Secret -RosterPath roster.csv -JournalPath badges.jsonl -Count 1 6>$null }
        }

        $simulator = New-RfidSimulator $family $cards
        if ($Code -match 'COM3') { return (Start-RfidSimulator $simulator).Port }
        $null = Connect-RfidReader -Simulator $simulator
    }
}

Describe 'Help' {
    It 'has a page for every cmdlet, and the manifest exports every cmdlet' {
        $cmdlets = [RfidPS.RfidReader].Assembly.GetTypes().GetCustomAttributes([Management.Automation.CmdletAttribute], $false) | ForEach-Object { "$($_.VerbName)-$($_.NounName)" } | Sort-Object
        (Get-ChildItem "$Root/docs/cmdlets").BaseName | Sort-Object | Should -Be $cmdlets
        (Get-Command -Module RfidPS).Name | Sort-Object | Should -Be $cmdlets
    }

    It 'has an about topic that names every error id' {
        $topic = Get-Help about_RfidPS
        (Get-Content "$PSScriptRoot/public-surface.txt") -match '^error ' -replace '^error ' | ForEach-Object { $topic | Should -Match $_ }
    }
}

Describe 'The page of <Page.Name>' -ForEach $pages {
    It 'agrees with the cmdlet, and is what Get-Help shows' {
        $command = Get-Command $Page.Name
        $actual = foreach ($parameter in $command.Parameters.Values.Where{ $_.Name -notin [Management.Automation.Cmdlet]::CommonParameters }) {
            $uses = @($parameter.ParameterSets.Values)
            $type = [Nullable]::GetUnderlyingType($parameter.ParameterType) ?? $parameter.ParameterType
            "$($parameter.Name) $($type.Name) $($uses[0].IsMandatory) $($uses[0].Position -lt 0 ? 'Named' : $uses[0].Position) $($uses[0].ValueFromPipeline -or $uses[0].ValueFromPipelineByPropertyName)" +
            " $($parameter.ParameterSets.Keys -replace '__AllParameterSets', '(All)' -join ', ') $($parameter.Aliases -join ', ')"
        }
        $Page.Parameters | ForEach-Object { "$($_.Name) $($_.Type) $($_.Required) $($_.Position) $($_['Accept pipeline input'].Split(' ')[0]) $($_['Parameter Sets']) $($_.Aliases)" } |
            Sort-Object | Should -Be ($actual | Sort-Object)
        $Page.Outputs.Keys | Should -Be ($command.OutputType.Name ?? 'None')
        $Page.Parameters.Where{ $_.Description.Length -lt 10 } | Should -BeNullOrEmpty

        $help = Get-Help $Page.Name -Full
        $help.Synopsis | Should -Be $Page.Synopsis.Replace('`', '')
        @($help.examples.example).Count | Should -Be $Page.Examples.Count
    }

    It 'runs <Title>' -ForEach $Page.Examples {
        Push-Location (New-Item -ItemType Directory "$TestDrive/$(New-Guid)")
        try {
            $port = Initialize-Example $Page.Name $Code
            $ErrorActionPreference = 'Stop'
            { $null = & ([scriptblock]::Create(($Code -replace 'COM3', $port -replace '(-TimeoutSeconds) \d+', '$1 0.2'))) 4>$null 6>$null } | Should -Not -Throw
        }
        finally {
            Close-Everything
            Pop-Location
        }
    }
}
