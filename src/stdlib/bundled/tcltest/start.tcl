# Finishes loading tcltest: its exports, the hooks that a suite may have defined, and the first options.

namespace eval ::tcltest {
  namespace export bytestring cleanupTests configure customMatch errorChannel getMatchingFiles interpreter \
    loadTestedCommands mainThread makeDirectory makeFile normalizeMsg normalizePath outputChannel \
    removeDirectory removeFile restoreState runAllTests saveState test testConstraint threadReap viewFile \
    workingDirectory

  apply {{} {
    set hooked [llength [info commands ::tcltest::processCmdLineArgs*Hook]]
    foreach hook {
      cleanupTestsHook initConstraintsHook PrintUsageInfoHook processCmdLineArgsAddFlagsHook processCmdLineArgsHook
    } {
      if {[info commands ::tcltest::$hook] eq {}} {proc $hook args {}}
    }
    DefineOptions
    if {[info exists ::env(TCLTEST_OPTIONS)] && [catch {Configure $::env(TCLTEST_OPTIONS)} message]} {
      puts [errorChannel] "WARNING: invalid TCLTEST_OPTIONS \"$::env(TCLTEST_OPTIONS)\":\n  $message"
    }
    if {$hooked} ReadCommandLine else {WatchOptions add}
    initConstraintsHook
  } ::tcltest}

  package provide tcltest $Version
}
