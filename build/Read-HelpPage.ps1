# Parses a platyPS page of schema 2.0.0, as far as these pages use the schema.
param([Parameter(Mandatory)] [string] $Path)

function Split-Sections([string] $Text, [string] $Mark) {
    $sections = [ordered]@{}
    foreach ($match in [regex]::Matches($Text, "(?ms)^$Mark ([^\n]+)(.*?)(?=^$Mark |\z)")) { $sections[$match.Groups[1].Value] = $match.Groups[2].Value.Trim() }
    $sections
}

$page = Split-Sections ([IO.File]::ReadAllText($Path) -replace '\r') '##'
$parameters = Split-Sections $page['PARAMETERS'] '###'
$examples = Split-Sections $page['EXAMPLES'] '###'
@{
    Name        = [IO.Path]::GetFileNameWithoutExtension($Path)
    Synopsis    = $page['SYNOPSIS']
    Description = $page['DESCRIPTION']
    Notes       = $page['NOTES']
    Inputs      = @((Split-Sections $page['INPUTS'] '###').Keys)
    Outputs     = Split-Sections $page['OUTPUTS'] '###'
    Links       = @(foreach ($link in [regex]::Matches($page['RELATED LINKS'], '\[(.+?)\]')) { $link.Groups[1].Value })
    Examples    = @(foreach ($title in $examples.Keys) {
            $null, $code, $remarks = $examples[$title] -split '```(?:powershell)?', 3
            @{ Title = $title; Code = $code.Trim(); Remarks = $remarks.Trim() }
        })
    Parameters  = @(foreach ($name in $parameters.Keys -like '-*') {
            $description, $yaml = $parameters[$name] -split '```yaml', 2
            $parameter = @{ Name = $name.Substring(1); Description = $description.Trim() }
            foreach ($field in [regex]::Matches($yaml, '(?m)^([\w ]+): *(.*)$')) { $parameter[$field.Groups[1].Value] = $field.Groups[2].Value }
            $parameter
        })
}
