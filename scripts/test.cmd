@echo off
rem Installs what the tests need into .venv, and runs them. Arguments go to pytest.
call "%~dp0environment.cmd" test %*
exit /b %ERRORLEVEL%
