# Tops up the balance of one badge made from badge-profile.json, whose key B is derived for each card.
param([Parameter(Mandatory)] [string] $Port, [Parameter(Mandatory)] [securestring] $MasterKey, [Parameter(Mandatory)] [int] $Amount)

Connect-RfidReader $Port | Out-Null
$card = Get-RfidCardUid -Wait
$card | Update-MifareValue 8 -Increment $Amount -Key ($card | New-MifareKey -MasterKey $MasterKey -Sector 2) -KeyType B
