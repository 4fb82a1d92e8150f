# Whole files and suites: the summary at the end of a file, and running every file of a directory.

namespace eval ::tcltest {
  variable testSingleFile true numTestFiles 0 failFiles {}
  variable originalEnv
  array set originalEnv [array get ::env]

  proc cleanupTests {{calledFromAllFile 0}} {
    variable testSingleFile
    variable currentFailure
    variable failFiles
    variable numTestFiles
    NoteExistingFiles
    set file [expr {[interp issafe] ? [lindex [split [info script] /] end] : [file tail [info script]]}]
    if {[llength [info commands ReportToParent]]} {
      ReportToParent [array get ::tcltest::numTests] [array get ::tcltest::skippedBecause] $currentFailure
      set testSingleFile false
    }
    cleanupTestsHook
    if {!$calledFromAllFile} {CleanUpFiles $file}
    if {$calledFromAllFile || $testSingleFile} {
      PrintSummary $file $calledFromAllFile
    } else {
      incr numTestFiles
      if {$currentFailure && $file ni $failFiles} {lappend failFiles $file}
      set currentFailure false
      RestoreEnvironment
    }
    if {[preserveCore] && [CoreTime] ne {}} {puts [outputChannel] [KeepCore $file]}
    flush [outputChannel]
    flush [errorChannel]
    return
  }

  proc PrintSummary {file ofSuite} {
    variable numTests
    variable numTestFiles
    variable failFiles
    variable skippedBecause
    variable createdNewFiles
    set out [outputChannel]
    set line $file:
    foreach kind {Total Passed Skipped Failed} {
      append line \t$kind\t$numTests($kind)
      set numTests($kind) 0
    }
    puts $out $line
    if {$ofSuite} {
      puts $out "Sourced $numTestFiles Test Files."
      if {[llength $failFiles]} {puts $out "Files with failing tests: $failFiles"}
      set numTestFiles 0
      set failFiles {}
    }
    if {[array size skippedBecause]} {puts $out "Number of tests skipped for each constraint:"}
    foreach reason [lsort [array names skippedBecause]] {puts $out \t$skippedBecause($reason)\t$reason}
    if {[array size createdNewFiles]} {puts $out "Warning: files left behind:"}
    foreach name [lsort [array names createdNewFiles]] {puts $out \t$name:\t$createdNewFiles($name)}
    array unset skippedBecause *
    array unset createdNewFiles *
  }

  proc RestoreEnvironment {} {
    variable originalEnv
    set changes {created {} changed {} removed {}}
    foreach name [array names ::env] {
      if {[info exists originalEnv($name)]} continue
      dict lappend changes created $name
      unset ::env($name)
    }
    foreach {name value} [array get originalEnv] {
      if {[info exists ::env($name)] && $::env($name) eq $value} continue
      dict lappend changes [expr {[info exists ::env($name)] ? "changed" : "removed"}] $name
      set ::env($name) $value
    }
    dict for {kind names} $changes {
      if {[llength $names]} {puts [outputChannel] "env array elements $kind:\t$names"}
    }
  }

  proc Matching {directory types wanted unwanted} {
    set search [list glob -nocomplain -directory $directory -types $types --]
    set left [expr {[llength $unwanted] ? [{*}$search {*}$unwanted] : {}}]
    set found [expr {[llength $wanted] ? [{*}$search {*}$wanted] : {}}]
    lmap path [lsort -unique $found] {expr {$path in $left ? [continue] : $path}}
  }

  proc getMatchingFiles {args} {
    if {[llength $args] == 0} {set args [list [testsDirectory]]}
    set files [concat {*}[lmap directory $args {Matching $directory {b c f p s} [matchFiles] [skipFiles]}]]
    if {[llength $files] == 0} {PrintError "No test files remain after applying your match and skip patterns!"}
    return $files
  }

  proc SuiteDirectories {root} {
    set found {}
    foreach directory [Matching $root d [matchDirectories] [skipDirectories]] {
      if {[file exists [file join $directory all.tcl]]} {lappend found $directory}
      lappend found {*}[SuiteDirectories $directory]
    }
    return $found
  }

  proc PrintSettings {shell} {
    set out [outputChannel]
    puts $out "Tests running in interp:  $shell"
    puts $out "Tests located in:  [testsDirectory]"
    puts $out "Tests running in:  [workingDirectory]"
    puts $out "Temporary files stored in [temporaryDirectory]"
    puts $out "Test files [expr {[singleProcess] ? "sourced into current interpreter" : "run in separate interpreters"}]"
    foreach {patterns label} {
      skip {Skipping tests} match {Running tests}
      skipFiles {Skipping test files} matchFiles {Only running test files}
    } {
      if {[llength [$patterns]]} {puts $out "$label that match:  [$patterns]"}
    }
    puts $out "Tests began at [clock format [clock seconds]]"
  }

  # Runs a file in a process of its own. Its summary is added to ours, and the rest passed on.
  proc RunInChild {shell file} {
    variable Options
    variable numTests
    set command [list $shell $file]
    dict for {option details} $Options {
      set value [Configure [list $option]]
      if {$option ne "-outfile" && $value ne [lindex $details 2]} {lappend command $option $value}
    }
    incr ::tcltest::numTestFiles
    set pipe [open |$command]
    while {[gets $pipe line] >= 0} {
      if {[regexp {^([^:]+):\tTotal\t(\d+)\tPassed\t(\d+)\tSkipped\t(\d+)\tFailed\t(\d+)} $line \
          - name Total Passed Skipped Failed]} {
        foreach kind {Total Passed Skipped Failed} {incr numTests($kind) [set $kind]}
        if {$Failed > 0} {lappend ::tcltest::failFiles $name}
      } elseif {[regexp {^\t(\d+)\t(.+)$} $line - count reason]} {
        incr ::tcltest::skippedBecause($reason) $count
      } elseif {$line ne "Number of tests skipped for each constraint:"} {
        puts [outputChannel] $line
      }
    }
    close $pipe
  }

  # Returns 1 if a test failed or a file ended in an error.
  proc runAllTests {{shell {}}} {
    if {$shell eq {}} {set shell [interpreter]}
    NoteExistingFiles
    set ::tcltest::testSingleFile false
    PrintSettings $shell
    set broken {}
    foreach file [lsort [getMatchingFiles]] {
      puts [outputChannel] [file tail $file]
      flush [outputChannel]
      if {[singleProcess]} {
        set code [catch {uplevel 1 [list ::source $file]} message]
        if {$code} {incr ::tcltest::numTestFiles}
      } else {
        set code [catch {RunInChild $shell $file} message]
      }
      if {$code} {
        puts [outputChannel] "Test file error: $message"
        lappend broken $file
      }
    }
    puts [outputChannel] "\nTests ended at [clock format [clock seconds]]"
    set failed [expr {[llength $broken] > 0 || $::tcltest::numTests(Failed) > 0}]
    cleanupTests 1
    if {[llength $broken]} {puts [outputChannel] "\nTest files exiting with errors:  \n"}
    foreach file $broken {puts [outputChannel] "  [file tail $file]\n"}

    foreach directory [SuiteDirectories [testsDirectory]] {
      set rule [string repeat ~ 44]
      set name [file tail $directory]
      puts [outputChannel] "$rule\n$name test began at [clock format [clock seconds]]\n"
      uplevel 1 [list ::source [file join $directory all.tcl]]
      puts [outputChannel] "\n$name test ended at [clock format [clock seconds]]\n\n$rule"
    }
    return $failed
  }

  # Loads tcltest into a child interpreter, whose counts are added to this one's.
  proc loadIntoChildInterpreter {child args} {
    interp eval $child [list set ::argv $args]
    interp eval $child [list package require tcltest $::tcltest::Version]
    interp alias $child ::tcltest::ReportToParent {} ::tcltest::AddChildCounts
  }
  interp alias {} ::tcltest::loadIntoSlaveInterpreter {} ::tcltest::loadIntoChildInterpreter

  proc AddChildCounts {counts reasons failed} {
    dict for {kind count} $counts {incr ::tcltest::numTests($kind) $count}
    dict for {reason count} $reasons {incr ::tcltest::skippedBecause($reason) $count}
    if {$failed} {set ::tcltest::currentFailure true}
  }
}
