# One probe for each assumption in the protocol pages. Needs is the card that it takes, or Scratch if it writes; with no Run, nothing safe settles it.
function Send([byte] $Code, [string] $Hex) { Invoke-RfidCommand $Code ([Convert]::FromHexString($Hex)) -ErrorAction Stop }

function Get-Status([object] $Reply) { 'status {0:X2}, {1} data bytes' -f $Reply.Status, $Reply.Data.Count }

function Open-Block([int] $Block, [string] $Key) {
    if ($Key) { $null = Send 0x35 $Key }
    Send 0x37 ('60{0:X2}{1}' -f $Block, $card.Uid.Substring($card.Uid.Length - 8))
}

[string] $factoryKey = 'FFFFFFFFFFFF'
[string] $wrongKey = '0123456789AB'

@{
    Rfm13x = [ordered]@{
        R1  = @{ Run = { "Connected at address $($reader.Address); the reader says $((Send 0x25).Data[0])" } }
        R2  = @{ Needs = 'Mifare|Ultralight'; Run = { $null = Send 0x34; Get-Status (Send 0x31 '52') } }
        R3  = @{ Needs = 'Mifare|Ultralight'; Run = { "First request: $(Get-Status (Send 0x31 '52')). Second: $(Get-Status (Send 0x31 '52'))" } }
        R4  = @{ Needs = 'Mifare'; Run = { "Wrong key: $(Get-Status (Open-Block 4 $wrongKey)). Then the factory key: $(Get-Status (Open-Block 4 $factoryKey))" } }
        R5  = @{ Needs = 'Mifare'; Run = { "Sector 1: $(Get-Status (Open-Block 4 $factoryKey)). Then sector 2: $(Get-Status (Open-Block 8))" } }
        R6  = @{ Needs = 'Scratch'; Run = { $null = Set-MifareValue $scratchBlock 1; "1 + 256 gave $((Update-MifareValue $scratchBlock -Increment 256).Value)" } }
        R7  = @{ Needs = 'CpuCard'; Run = { "42 answered $((Send 0x42).Hex)" } }
        R8  = @{ Needs = 'Iso14443B'; Run = { "Without a CRC: $(Get-Status (Send 0x60 '050008')). With one: $(Get-Status (Send 0x60 '0500083973'))" } }
        R9  = @{ Needs = 'Ultralight'; Run = { Get-Status (Send 0x30 '013000') } }
        R10 = @{ Needs = 'Iso15693'; Run = { Get-Status (Send 0x71 ('260000' + '00' * 8)) } }
        R11 = @{}
    }
    Yumin  = [ordered]@{
        Y1 = @{ Needs = '.'; Run = { "ATQA $($card.Atqa), first UID byte $((Send 0xA1).Hex.Substring(4, 2))" } }
        Y2 = @{ Needs = 'Mifare'; Run = { "Block 2: $(Get-Status (Send 0xA3 '02')). Block 3: $(Get-Status (Send 0xA3 '03'))" } }
        Y3 = @{ Needs = 'Scratch'; Run = { "Key B read the block: $([bool](Read-MifareBlock $scratchBlock -KeyType B -ErrorAction Ignore))" } }
        Y4 = @{ Needs = '.'; Run = { "Auto-read is $((Get-RfidReaderSetting).AutoRead). A1: $(Get-Status (Send 0xA1))" } }
        Y5 = @{ Run = { try { Get-Status (Send 0xB5 '2001') } catch { 'No reply' } } }
        Y6 = @{ Run = { Get-Status (Send 0xB5 '0001') } }
        Y7 = @{}
        Y8 = @{}
    }
    Rfid2  = [ordered]@{
        X1 = @{ Needs = 'Mifare|Ultralight'; Run = { $null = Send 0x7C '00'; Get-Status (Send 0x71 '01') } }
        X2 = @{ Needs = 'Mifare'; Run = { "Wrong key: $(Get-Status (Send 0x72 "0004$wrongKey")). Then the factory key: $(Get-Status (Send 0x72 "0004$factoryKey"))" } }
        X3 = @{ Needs = 'Mifare|Ultralight'; Run = { Get-Status (Send 0x71 '00') } }
        X4 = @{ Run = { "The version bytes are $((Send 0x01).Hex.Substring(16, 8))" } }
        X5 = @{ Needs = 'Scratch'; Run = { Get-Status (Send 0x77 ('00{0:X2}{1}01000000' -f $scratchBlock, $factoryKey)) } }
        X6 = @{ Run = { "Slot 7: $(Get-Status (Send 0x91 '07')). Slot 8: $(Get-Status (Send 0x91 '08'))" } }
        X7 = @{ Needs = 'Iso14443B'; Run = { "The answer starts with $((Send 0x95 '000001').Hex.Substring(0, 2))" } }
        X8 = @{}
        X9 = @{}
    }
}
