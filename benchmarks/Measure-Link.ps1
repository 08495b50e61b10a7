# One request and reply on a pseudo-terminal with no wire time, by each of the serial link's two ways. It reaches inside the module for that.
. "$PSScriptRoot/Common.ps1"

[type] $linkType = [RfidPS.MifareKey].Assembly.GetType('RfidPS.Links.SerialLink')
[byte[]] $getAddress = 2, 0, 1, 0x25, 0x24
[byte[]] $buffer = [byte[]]::new(64)

foreach ($way in @{ Name = 'SerialPort alone'; IsDirect = $false }, @{ Name = 'Own descriptor (Linux)'; IsDirect = $true }) {
    $link = [Activator]::CreateInstance($linkType, (Start-RfidSimulator (New-RfidSimulator Rfm13x)).Port, $way.IsDirect)
    [double[]] $times = foreach ($exchange in 1..1000) {
        $clock = [Diagnostics.Stopwatch]::StartNew()
        $link.Write($getAddress)
        if (-not $link.Read($buffer, [timespan]::FromSeconds(1))) { throw 'The simulator did not answer.' }
        $clock.Elapsed.TotalMilliseconds
    }
    $link.Dispose()
    [pscustomobject]@{ Link = $way.Name; 'Exchange, median ms' = Get-Median $times }
}
