@echo off
rem Runs the cmdp command. JAVA_OPTS adds JVM options. This script is untested.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
"%JAVA%" --add-modules=jdk.incubator.vector -cp "%~dp0..\lib\*" --dry-run io.cmdp4j.cli.Main >nul 2>&1
if errorlevel 1 (
  echo Error: cmdp needs Java 17 or later. Install it, or set JAVA_HOME. 1>&2
  exit /b 1
)
set OPT_OUT_TRACKING=true
"%JAVA%" --add-modules=jdk.incubator.vector -Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0 -XX:+UseParallelGC -Xmn128m -DOPT_OUT_TRACKING=true -Dai.djl.offline=true %JAVA_OPTS% -cp "%~dp0..\lib\*" io.cmdp4j.cli.Main %*
exit /b %errorlevel%
