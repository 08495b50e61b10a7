# What waiting for a card costs, and how soon a new card is noticed. The processor time includes the simulator's own.
. "$PSScriptRoot/Common.ps1"

foreach ($protocol in 'Rfm13x', 'Yumin', 'Rfid2') {
    $simulator = New-RfidSimulator $protocol
    $reader = Connect-Timed $simulator @{}

    # A fresh pwsh spends its first seconds compiling itself, whatever it runs.
    Watch-RfidCard -TimeoutSeconds 8
    [timespan] $before = (Get-Process -Id $PID).TotalProcessorTime
    Watch-RfidCard -TimeoutSeconds 5
    [double] $share = ((Get-Process -Id $PID).TotalProcessorTime - $before).TotalSeconds / 5

    $presented = [Collections.Concurrent.ConcurrentQueue[long]]::new()
    $person = Start-ThreadJob -ArgumentList $simulator, (New-RfidSimulatedCard -Count 20), $presented {
        param($Simulator, $Cards, $Presented)
        foreach ($card in $Cards) {
            Start-Sleep -Milliseconds (Get-Random -Minimum 350 -Maximum 450)
            $Presented.Enqueue([Diagnostics.Stopwatch]::GetTimestamp())
            $Simulator.Present($card)
            Start-Sleep -Milliseconds 250
            $Simulator.RemoveCard()
        }
    }
    [long[]] $noticed = Watch-RfidCard -Count 20 -TimeoutSeconds 5 | ForEach-Object { [Diagnostics.Stopwatch]::GetTimestamp() }
    $person | Receive-Job -Wait -AutoRemoveJob
    [double[]] $delays = 0..19 | ForEach-Object { [Diagnostics.Stopwatch]::GetElapsedTime($presented.ToArray()[$_], $noticed[$_]).TotalMilliseconds }
    [pscustomobject]@{
        Family = $protocol; 'Core used waiting' = '{0:0.0%}' -f $share
        'Noticed after, median ms' = [int](Get-Median $delays); 'Slowest of 20' = [int]($delays | Measure-Object -Maximum).Maximum
    }
    $reader | Disconnect-RfidReader
    Stop-RfidSimulator
}
