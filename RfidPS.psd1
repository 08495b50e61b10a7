@{
    RootModule           = if ($PSEdition -eq 'Core') { 'bin/net8.0/RfidPS.dll' } else { 'bin/net472/RfidPS.dll' }
    ModuleVersion        = '0.1.0'
    GUID                 = '78bb290a-7615-4849-a3ad-9385ff1d20a4'
    Author               = 'The RfidPS authors'
    Copyright            = '(c) 2026 The RfidPS authors. MIT licence.'
    Description          = 'Provisions contactless cards in bulk on Fuheng RFM-13x, Yumin and Yongxing RFID2 serial readers.'
    PowerShellVersion    = '5.1'
    CompatiblePSEditions = 'Core', 'Desktop'
    FormatsToProcess     = 'bin/RfidPS.format.ps1xml'
    FunctionsToExport    = @()
    AliasesToExport      = @()
    VariablesToExport    = @()
    CmdletsToExport      = '*'
    PrivateData          = @{
        PSData = @{ Tags = 'RFID', 'NFC', 'MIFARE', 'Serial', 'Provisioning' }
    }
}
