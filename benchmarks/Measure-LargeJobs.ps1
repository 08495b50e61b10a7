# Opening a job whose roster and journal are large, in a fresh process: every row is checked, and all but one are done.
. "$PSScriptRoot/Common.ps1"

[string] $folder = (New-Item -ItemType Directory (Join-Path ([IO.Path]::GetTempPath()) ([guid]::NewGuid()))).FullName
[string] $job = @"
    Import-Module '$Root/RfidPS.psd1'
    `$null = Connect-RfidReader -Simulator (New-RfidSimulator Rfid2)
    `$clock = [Diagnostics.Stopwatch]::StartNew()
    Invoke-RfidProvisioning '$Root/examples/badge-profile.json' -Secret @{ door = '112233445566'; master = '00112233445566778899AABBCCDDEEFF' } ``
        -RosterPath '$folder/roster.csv' -JournalPath '$folder/journal.jsonl' -TimeoutSeconds 0.001 -ErrorAction Stop -ProgressAction Ignore 6>`$null
    `$clock.ElapsedMilliseconds
    (Get-Process -Id `$PID).PeakWorkingSet64
"@

foreach ($rows in 1, 10000, 50000, 100000) {
    Remove-Item "$folder/*"
    Set-Content "$folder/roster.csv" (@('EmployeeId,Name,Credit') + (1..$rows | ForEach-Object { '{0:000000},Person {0},10' -f $_ }))
    $null = Invoke-FreshPowerShell $job
    [string] $start = '"uid":"{0:X8}","row":{0},"time":"2026-01-01T00:00:00.000Z","reader":"COM3"'
    [string] $lines = '{{"event":"started",' + $start + ',"blank":"8","cells":{{"EmployeeId":"{0:000000}","Name":"Person {0}","Credit":"10"}}}}' + "`n" + '{{"event":"done",' + $start + '}}'
    [IO.File]::AppendAllLines("$folder/journal.jsonl", [string[]]@(for ($row = 1; $row -lt $rows; $row++) { $lines -f $row }))
    [long] $ms, [long] $peak = Invoke-FreshPowerShell $job
    [pscustomobject]@{ Rows = $rows; 'Opens in ms' = $ms; 'Peak MB of the whole process' = [int]($peak / 1MB) }
}
Remove-Item $folder -Recurse
