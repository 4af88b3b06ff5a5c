@echo off
rem Runs instdep with the Java in JAVA_HOME or on the PATH. INSTDEP_OPTS adds JVM options.
setlocal
set "JAVA=java.exe"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java.exe"
if defined JAVA_HOME if not exist "%JAVA%" goto missing
if not defined JAVA_HOME where /q java.exe || goto missing
"%JAVA%" -XX:TieredStopAtLevel=1 -XX:MaxRAMPercentage=70 %INSTDEP_OPTS% -jar "%~dp0..\lib\instdep.jar" %*
exit /b %ERRORLEVEL%

:missing
echo instdep: no Java found; install a JDK, version 17 or later, or correct JAVA_HOME 1>&2
exit /b 3
