#!/usr/bin/env sh
# Usage: ./build.sh [task...]. The tasks are listed in build.ps1.
set -e
cd "$(dirname "$0")"
restored=$(dotnet tool restore 2>&1) || { echo "$restored" >&2; exit 1; }
exec dotnet tool run pwsh -- -NoLogo -NoProfile -File build.ps1 "$@"
