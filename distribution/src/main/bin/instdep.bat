@echo off
rem Runs instdep with the Java in JAVA_HOME or on the PATH. INSTDEP_OPTS adds JVM options.
setlocal
set "JAVA=java.exe"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java.exe"
if defined JAVA_HOME if not exist "%JAVA%" goto missing
if not defined JAVA_HOME where /q java.exe || goto missing
rem A JVM that does not start exits with 1, which would pass for a finding.
"%JAVA%" %INSTDEP_OPTS% --dry-run -jar "%~dp0..\lib\instdep.jar" >nul 2>&1 || goto broken
"%JAVA%" -XX:TieredStopAtLevel=1 -XX:-DontCompileHugeMethods -XX:MaxRAMPercentage=70 %INSTDEP_OPTS% -jar "%~dp0..\lib\instdep.jar" %*
exit /b %ERRORLEVEL%

:missing
echo instdep: no Java found; install a JDK, version 17 or later, or correct JAVA_HOME 1>&2
exit /b 3

:broken
echo instdep: Java does not start; it must be version 17 or later, and accept INSTDEP_OPTS 1>&2
exit /b 3
