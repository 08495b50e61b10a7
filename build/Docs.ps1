# Makes the file behind Get-Help from docs/cmdlets: with platyPS where it is installed, else with the small writer below.
. "$PSScriptRoot/Common.ps1"

[string] $help = "$Root/en-US/RfidPS.dll-Help.xml"
$pages = Get-ChildItem -LiteralPath "$Root/docs/cmdlets" -Filter *.md

function Get-Escaped([string] $Text) { [Security.SecurityElement]::Escape($Text.Replace('`', '')) }

function Get-Paragraphs([string] $Text) { foreach ($paragraph in $Text -split '\n\n') { "<maml:para>$(Get-Escaped ($paragraph -replace '\n', ' '))</maml:para>" } }

function Get-ParameterXml([hashtable] $Parameter) {
    [string] $type = $Parameter.Type
    "<command:parameter required='$($Parameter.Required.ToLower())' globbing='$($Parameter['Accept wildcard characters'].ToLower())'"
    " pipelineInput='$($Parameter['Accept pipeline input'])' position='$($Parameter.Position -replace 'Named', 'named')' aliases='$($Parameter.Aliases)'>"
    "<maml:name>$($Parameter.Name)</maml:name><maml:description>$(Get-Paragraphs $Parameter.Description)</maml:description>"
    if ($Parameter['Accepted values']) {
        "<command:parameterValueGroup>$($Parameter['Accepted values'] -split ', ' -replace '.+', '<command:parameterValue required="false">$0</command:parameterValue>')</command:parameterValueGroup>"
    }
    if ($type -ne 'SwitchParameter') { "<command:parameterValue required='true'>$type</command:parameterValue>" }
    "<dev:type><maml:name>$type</maml:name></dev:type><dev:defaultValue>$($Parameter['Default value'])</dev:defaultValue></command:parameter>"
}

function Get-CommandXml([hashtable] $Page) {
    [string] $verb, [string] $noun = $Page.Name -split '-'
    $ordered = @($Page.Parameters | Sort-Object { $_.Position } -Stable)
    [string[]] $sets = $ordered.'Parameter Sets' -split ', ' -ne '(All)' -ne '' | Select-Object -Unique
    "<command:command><command:details><command:name>$($Page.Name)</command:name><command:verb>$verb</command:verb><command:noun>$noun</command:noun>"
    "<maml:description>$(Get-Paragraphs $Page.Synopsis)</maml:description></command:details><maml:description>$(Get-Paragraphs $Page.Description)</maml:description><command:syntax>"
    foreach ($set in $sets ?? '(All)') {
        "<command:syntaxItem><maml:name>$($Page.Name)</maml:name>"
        foreach ($parameter in $ordered) { if ($parameter.'Parameter Sets' -eq '(All)' -or $set -in $parameter.'Parameter Sets'.Split(', ')) { Get-ParameterXml $parameter } }
        '</command:syntaxItem>'
    }
    "</command:syntax><command:parameters>$(foreach ($parameter in $Page.Parameters) { Get-ParameterXml $parameter })</command:parameters><command:inputTypes>"
    foreach ($type in $Page.Inputs) { "<command:inputType><dev:type><maml:name>$type</maml:name></dev:type></command:inputType>" }
    '</command:inputTypes><command:returnValues>'
    foreach ($type in $Page.Outputs.Keys) {
        "<command:returnValue><dev:type><maml:name>$type</maml:name></dev:type><maml:description>$(Get-Paragraphs $Page.Outputs[$type])</maml:description></command:returnValue>"
    }
    '</command:returnValues><command:examples>'
    foreach ($example in $Page.Examples) {
        "<command:example><maml:title>--- $(Get-Escaped $example.Title) ---</maml:title><dev:code>$([Security.SecurityElement]::Escape($example.Code))</dev:code>"
        "<dev:remarks>$(Get-Paragraphs $example.Remarks)</dev:remarks></command:example>"
    }
    "</command:examples><command:relatedLinks>$($Page.Links -replace '.+', '<maml:navigationLink><maml:linkText>$0</maml:linkText></maml:navigationLink>')</command:relatedLinks></command:command>"
}

if (Get-Module platyPS -ListAvailable) {
    $null = platyPS\New-ExternalHelp -Path "$Root/docs/cmdlets" -OutputPath (Split-Path $help) -Force
}
else {
    [string] $schemas = 'http://schemas.microsoft.com/maml'
    [IO.File]::WriteAllLines($help, [string[]]@(
            '<?xml version="1.0" encoding="utf-8"?>'
            "<helpItems schema='maml' xmlns='http://msh' xmlns:maml='$schemas/2004/10' xmlns:command='$schemas/dev/command/2004/10' xmlns:dev='$schemas/dev/2004/10'>"
            foreach ($page in $pages) { Get-CommandXml (& "$PSScriptRoot/Read-HelpPage.ps1" $page.FullName) }
            '</helpItems>'))
}
