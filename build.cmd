@echo off
setlocal
cd /d "%~dp0"
dotnet tool restore >nul || exit /b 1
dotnet tool run pwsh -- -NoLogo -NoProfile -ExecutionPolicy Bypass -File build.ps1 %*
