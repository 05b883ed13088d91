@echo off
rem Installs what the application needs into .venv, serves it and opens the browser.
rem Arguments go to `serve`. A double click works too.
call "%~dp0environment.cmd" serve %*
set STATUS=%ERRORLEVEL%
rem After a double click the window would close before the reason could be read.
if not "%STATUS%"=="0" if not defined CI pause
exit /b %STATUS%
