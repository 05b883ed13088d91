@echo off
rem Shared by serve.cmd and test.cmd: finds Python and hands over to environment.py.
rem Keep these files in ASCII, with no brackets around commands: a folder's name may hold either.
setlocal
set "NEW_ENOUGH=import sys; sys.exit(sys.version_info < (3, 11))"
set FOUND="%PYTHON%"
if defined PYTHON goto run

set FOUND=py -3
call %FOUND% -c "%NEW_ENOUGH%" >nul 2>nul
if "%ERRORLEVEL%"=="0" goto run

set FOUND=python
call %FOUND% -c "%NEW_ENOUGH%" >nul 2>nul
if "%ERRORLEVEL%"=="0" goto run

echo Python 3.11 or newer is needed. Install the 64-bit one from python.org, 1>&2
echo or set PYTHON to the path of its python.exe. 1>&2
exit /b 1

:run
%FOUND% "%~dp0environment.py" %*
exit /b %ERRORLEVEL%
