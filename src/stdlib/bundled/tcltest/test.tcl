# The test command: reads a test, runs it and judges it.

namespace eval ::tcltest {
  variable testLevel 0 currentFailure false SeenNames {} Captured {}
  variable numTests
  array set numTests {Total 0 Passed 0 Skipped 0 Failed 0}
  variable skippedBecause
  array set skippedBecause {}
  variable CustomMatch
  array set CustomMatch {exact {::string equal} glob {::string match} regexp {::regexp --}}

  proc customMatch {mode script} {
    variable CustomMatch
    if {![info complete $script]} {
      return -code error "invalid customMatch script; can't evaluate after completion"
    }
    set CustomMatch($mode) $script
  }

  proc MatchesAny {patterns name} {
    foreach pattern $patterns {
      if {[string match $pattern $name]} {return 1}
    }
    return 0
  }

  # Splits options that were given in one pair of braces, substitutes each in the test's scope, and trims it.
  proc BracedOptions {text} {
    set words {}
    set word {}
    foreach piece [regexp -all -inline {\s+|(?:\\.?|[^\s\\])+} $text] {
      if {$word eq {} && [string is space $piece]} continue
      append word $piece
      if {![info complete "x $word"]} continue
      foreach value [uplevel 3 "::list $word"] {lappend words [string trim $value]}
      set word {}
    }
    expr {[llength $words] % 2 ? [linsert $words end {}] : $words}
  }

  proc ReadTest {words} {
    variable CustomMatch
    if {[llength $words] == 1} {
      set words [BracedOptions [lindex $words 0]]
    } elseif {[llength $words] > 0 && ![string match -* [lindex $words 0]]} {
      if {[llength $words] > 3} {error {wrong # args: should be "test name desc ?options?"}}
      lassign [lreverse $words] result body constraints
      set words [list -constraints $constraints -body $body -result $result]
    }
    if {[llength $words] % 2} {error "list must have an even number of elements"}
    set known {-body -cleanup -constraints -errorCode -errorOutput -match -output -result -returnCodes -setup}
    set test {-body {} -cleanup {} -constraints {} -errorCode * -match exact -result {} -returnCodes {0 2} -setup {}}
    foreach {option value} $words {
      if {$option ni $known} {error "bad option \"$option\": must be [Choices $known]"}
      dict set test $option $value
    }
    set mode [dict get $test -match]
    if {![info exists CustomMatch($mode)]} {
      error "bad -match value \"$mode\": must be [Choices [lsort [array names CustomMatch]]]"
    }
    set codes [string map -nocase {ok 0 normal 0 error 1 return 2 break 3 continue 4} [dict get $test -returnCodes]]
    dict set test -returnCodes [expr {[dict get $test -errorCode] ne "*" && 1 ni $codes ? 1 : $codes}]
  }

  # Tests inside tests are reported but not counted.
  proc Count {outcome {reason {}}} {
    variable testLevel
    variable numTests
    variable skippedBecause
    if {$testLevel > 1} return
    incr numTests($outcome)
    if {$reason ne {}} {incr skippedBecause($reason)}
  }

  proc CountSkipped {name reason} {
    if {"skip" in [verbose]} {puts [outputChannel] "++++ $name SKIPPED: $reason"}
    Count Skipped $reason
  }

  proc IsSkipped {name constraints} {
    if {[MatchesAny [skip] $name]} {
      Count Skipped [expr {[debug] ? "userSpecifiedSkip" : ""}]
    } elseif {[llength [match]] > 0 && ![MatchesAny [match] $name]} {
      Count Skipped [expr {[debug] ? "userSpecifiedNonMatch" : ""}]
    } elseif {$constraints eq {} && [limitConstraints]} {
      Count Skipped userSpecifiedLimitConstraint
    } elseif {[set unmet [UnmetConstraint $constraints]] ne {}} {
      CountSkipped $name $unmet
    } else {
      return 0
    }
    return 1
  }

  # Ends the body or the setup of a test, which then counts as skipped.
  proc Skip {reason} {
    return -code error -errorcode BYPASS-SKIPPED-TEST $reason
  }

  # Stands in for puts while a test's output is wanted.
  proc CapturingPuts {real args} {
    variable Captured
    set words $args
    set ending \n
    if {[llength $words] > 1 && [lindex $words 0] eq "-nonewline"} {
      set ending {}
      set words [lrange $words 1 end]
    }
    lassign [lreverse [linsert $words 0 stdout]] text channel
    if {[llength $words] in {1 2}} {
      foreach {option channels} [list -output "stdout [outputChannel]" -errorOutput "stderr [errorChannel]"] {
        if {$channel ni $channels} continue
        dict append Captured $option $text $ending
        return
      }
    }
    tailcall $real {*}$args
  }

  # Gives the code, result and options of the body, and what it wrote.
  proc RunBody {test} {
    variable Captured
    variable testLevel
    set capturing [expr {[dict exists $test -output] || [dict exists $test -errorOutput]}]
    set outer $Captured
    if {$capturing} {
      set Captured {-output {} -errorOutput {}}
      rename ::puts [set real ::tcltest::RealPuts$testLevel]
      interp alias {} ::puts {} ::tcltest::CapturingPuts $real
    }
    set run [uplevel 2 [list ::tcltest::Attempt [dict get $test -body]]]
    set run [dict merge $run $Captured]
    if {$capturing} {
      catch {rename ::puts {}}
      rename $real ::puts
      set Captured $outer
    }
    return $run
  }

  proc Attempt {script} {
    set code [catch {uplevel 1 $script} result options]
    dict create code $code -result $result options $options
  }

  proc test {name description args} {
    variable testLevel
    variable SeenNames
    if {[debug]} {
      Debug 3 "test $name $args"
      if {[dict exists $SeenNames $name]} {
        puts [outputChannel] "test name '$name' re-used; prior use in [dict get $SeenNames $name]"
      }
      dict set SeenNames $name [info script]
    }
    NoteExistingFiles
    if {[catch {ReadTest $args} test]} {return -code error $test}
    incr testLevel
    try {
      Count Total
      if {[IsSkipped $name [dict get $test -constraints]]} return
      set core [expr {[preserveCore] ? [CoreTime] : {}}]
      set setup [dict get $test -setup]
      set cleanup [dict get $test -cleanup]
      set stages {}
      set run {}
      if {[catch {uplevel 1 $setup} result options]} {
        dict set stages setup [list $result $options]
      } else {
        if {"start" in [verbose]} {
          puts [outputChannel] "---- $name start"
          flush [outputChannel]
        }
        Debug 3 "Running $name {[dict get $test -body]}"
        set started [clock microseconds]
        set run [RunBody $test]
        set elapsed [expr {[clock microseconds] - $started}]
        set result [dict get $run -result]
        set options [dict get $run options]
      }
      set skipped [expr {[dict exists $options -errorcode] && [dict get $options -errorcode] eq "BYPASS-SKIPPED-TEST"}]
      if {$skipped} {CountSkipped $name $result}
      if {[catch {uplevel 1 $cleanup} result options]} {dict set stages cleanup [list $result $options]}
      if {$skipped} return
      if {$run ne {}} {ReportTime $name $elapsed}
      set faults [Faults $test $run $stages]
      if {[preserveCore] && [CoreTime] ne $core} {lappend faults [KeepCore $name]}
      if {[llength $faults] > 0} {
        Count Failed
        if {$testLevel == 1} {set ::tcltest::currentFailure true}
        ReportFailure $name $description [dict get $test -body] $faults [info frame -1]
      } else {
        Count Passed
        if {$testLevel == 1 && "pass" in [verbose]} {puts [outputChannel] "++++ $name PASSED"}
      }
    } finally {
      incr testLevel -1
    }
    return
  }
}
