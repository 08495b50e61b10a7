# Cards per second from one roster, on one reader and on eight, at 9600 baud.
. "$PSScriptRoot/Common.ps1"

[int] $cardsPerReader = 8
[string] $folder = (New-Item -ItemType Directory (Join-Path ([IO.Path]::GetTempPath()) ([guid]::NewGuid()))).FullName
$secret = @{ door = '112233445566'; master = '00112233445566778899AABBCCDDEEFF' }

function Measure-Rate([int] $Stations) {
    [int] $rows = $Stations * $cardsPerReader
    1..$rows | ForEach-Object { [pscustomobject]@{ EmployeeId = $_; Credit = 10 } } | Export-Csv "$folder/roster.csv"
    $readers = 1..$Stations | ForEach-Object { Connect-Timed (New-RfidSimulator Rfm13x (New-RfidSimulatedCard -Count $cardsPerReader)) }
    $clock = [Diagnostics.Stopwatch]::StartNew()
    $results = Invoke-RfidProvisioning "$Root/examples/badge-profile.json" -Secret $secret -RosterPath "$folder/roster.csv" -JournalPath "$folder/$([guid]::NewGuid()).jsonl" -Reader $readers 6>$null
    $rows / $clock.Elapsed.TotalSeconds
    if (@($results | Where-Object Status -eq Changed).Count -ne $rows) { throw 'Not every card was provisioned.' }
    $readers | Disconnect-RfidReader
    Stop-RfidSimulator
}

$null = Measure-Rate 1
[double] $one = Measure-Rate 1
[double] $eight = Measure-Rate 8
[pscustomobject]@{ 'Cards/s, 1 reader' = '{0:0.00}' -f $one; 'Cards/s, 8 readers' = '{0:0.00}' -f $eight; SpeedUp = '{0:0.00}' -f ($eight / $one) }
Remove-Item $folder -Recurse
