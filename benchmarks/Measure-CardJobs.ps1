# Each job on a factory 1K card, on a new connection, beside the way of other tools: one authentication and one command for each block.
. "$PSScriptRoot/Common.ps1"

[int] $runs = 7
[string] $factory = 'FFFFFFFFFFFF'
[string] $keyA = '112233445566'
[string] $keyB = '665544332211'

# The fewest exchanges known, and the bytes on the wire for them, both ways, by the manuals' frame formats.
$fewest = @{
    'Rfm13x backup' = 36, (13 + 15 + 16 + 16 + 16 * (16 + 76))
    'Rfm13x re-key' = 118, (13 + 15 + 16 + 3 * 16 + 64 * 16 + 32 * 28 + 16 * 28)
    'Yumin backup'  = 66, (20 + 29 + 48 * 30 + 16 * 16)
    'Yumin re-key'  = 52, (2 * 20 + 29 + 19 + 16 * 16 + 32 * 30)
    'Rfid2 backup'  = 17, (22 + 16 * (14 + 71))
    'Rfid2 re-key'  = 65, (22 + 48 * (14 + 23) + 16 * (30 + 8))
}

$jobs = [ordered]@{
    'backup' = { $null = Backup-MifareCard }
    're-key' = { $null = Set-MifareSectorKey 0-15 -NewKeyA $keyA -NewKeyB $keyB -Access 787788 -ErrorAction Stop }
}

$baselines = @{
    Rfm13x = {
        $null = Get-RfidCardUid
        $null = Invoke-RfidCommand 0x35 $factory
        foreach ($block in 0..63) {
            $null = Invoke-RfidCommand 0x37 ([byte[]](0x60, $block, 1, 2, 3, 4))
            Invoke-RfidCommand 0x38 ([byte[]]($block, 1))
        }
    }
    Yumin  = {
        $null = Get-RfidCardUid
        $null = Invoke-RfidCommand 0xC3 "${factory}FF078069$factory"
        foreach ($block in 0..63) { if ($block % 4 -ne 3) { Invoke-RfidCommand 0xA3 ([byte]$block) } }
    }
    Rfid2  = {
        $null = Get-RfidCardUid
        foreach ($block in 0..63) { Invoke-RfidCommand 0x72 ('00{0:X2}{1}' -f $block, $factory) }
    }
}

function Measure-Job([string] $Protocol, [scriptblock] $Job) {
    # The first run warms the code up and does not count.
    $times = foreach ($run in 0..$runs) {
        $simulator = New-RfidSimulator $Protocol (New-RfidSimulatedCard -Uid '01020304')
        $null = Connect-Timed $simulator
        [long] $before = $simulator.Exchanges
        $clock = [Diagnostics.Stopwatch]::StartNew()
        $replies = & $Job
        if ($run) { $clock.Elapsed.TotalMilliseconds }
        if ($replies | Where-Object Status -ne 0) { throw "The $Protocol baseline was refused." }
        Disconnect-RfidReader
        Stop-RfidSimulator
    }
    @{ Exchanges = $simulator.Exchanges - $before; Ms = Get-Median $times; Baud = $simulator.BaudRate }
}

foreach ($protocol in 'Rfm13x', 'Yumin', 'Rfid2') {
    foreach ($name in @($jobs.Keys) + 'block by block') {
        $measured = Measure-Job $protocol ($jobs[$name] ?? $baselines[$protocol])
        [int] $exchanges, [int] $bytes = $fewest["$protocol $name"] ?? $fewest["$protocol backup"]
        [double] $wireMs = $bytes * 10000 / $measured.Baud
        [pscustomobject]@{
            Family = $protocol; Job = $name; Exchanges = $measured.Exchanges; Fewest = $exchanges
            Ms = [int]$measured.Ms; WireMs = [int]$wireMs; Ratio = '{0:0.00}' -f ($measured.Ms / $wireMs)
        }
    }
}
