# What tcltest says about a test that has run.

namespace eval ::tcltest {
  # The paragraphs that say what went wrong. A test with none has passed.
  proc Faults {test run stages} {
    set faults [StageFaults setup $stages]
    if {$run ne {}} {
      set code [dict get $run code]
      set codes [dict get $test -returnCodes]
      set options [dict get $run options]
      if {$code in $codes} {
        lappend faults {*}[Mismatch $test $run -result Result]
        set wanted [dict get $test -errorCode]
        if {$code == 1 && ![string match $wanted [set actual [dict get $options -errorcode]]]} {
          lappend faults "---- Error code was: '$actual'\n---- Error code should have been: '$wanted'"
        }
      } else {
        set endings {
          0 {completed normally} 1 {generated error} 2 {generated return exception}
          3 {generated break exception} 4 {generated continue exception}
        }
        set ending [expr {[dict exists $endings $code] ? [dict get $endings $code] : "generated exception"}]
        lappend faults "---- Test $ending; Return code was: $code" \
          "---- Return code should have been one of: $codes" {*}[ErrorDetails $options {}]
      }
      lappend faults {*}[Mismatch $test $run -output Output] {*}[Mismatch $test $run -errorOutput {Error output}]
    }
    lappend faults {*}[StageFaults cleanup $stages]
  }

  proc StageFaults {stage stages} {
    if {![dict exists $stages $stage]} return
    lassign [dict get $stages $stage] result options
    list "---- Test $stage failed:\n$result" {*}[ErrorDetails $options ($stage)]
  }

  proc ErrorDetails {options label} {
    if {[dict get $options -code] != 1 || ![dict exists $options -errorinfo]} return
    if {$label eq {} && "error" ni [verbose]} return
    list "---- errorInfo$label: [dict get $options -errorinfo]" "---- errorCode$label: [dict get $options -errorcode]"
  }

  proc Mismatch {test run option noun} {
    variable CustomMatch
    if {![dict exists $test $option]} return
    set mode [dict get $test -match]
    set wanted [dict get $test $option]
    set actual [dict get $run $option]
    if {[catch {namespace eval :: $CustomMatch($mode) [list $wanted $actual]} same]} {
      return [list "---- Error testing [string range $option 1 end]: $same"]
    }
    if {[catch {expr {$same ? 0 : 1}} differs]} {
      return [list "---- Error testing [string range $option 1 end]: Invalid result from `-match $mode' command: $differs"]
    }
    if {$differs} {list "---- $noun was:\n$actual\n---- $noun should have been ($mode matching):\n$wanted"}
  }

  proc ReportTime {name microseconds} {
    if {"usec" in [verbose]} {puts [outputChannel] "++++ $name took $microseconds \u00b5s"}
    if {"msec" in [verbose]} {puts [outputChannel] "++++ $name took [expr {round($microseconds / 1000.0)}] ms"}
  }

  # The frame is that of the test command.
  proc ReportFailure {name description body faults frame} {
    set out [outputChannel]
    set title "$name [string trim $description]"
    puts $out \n
    if {"line" in [verbose] && [dict exists $frame file]} {
      puts $out "[dict get $frame file]:[dict get $frame line]: error: test failed: $title"
    }
    puts $out "==== $title FAILED"
    if {"body" in [verbose] && $body ne {}} {puts $out "==== Contents of test case:\n$body"}
    foreach fault $faults {puts $out $fault}
    puts $out "==== $name FAILED\n"
    flush $out
  }

  # Writes an error for the user, broken between words to fit 80 columns.
  proc PrintError {message} {
    set lead "Error:  "
    while {[string length $message] > 72 && [set blank [string last { } $message 72]] > 0} {
      puts [errorChannel] $lead[string range $message 0 $blank-1]
      set message [string range $message $blank+1 end]
      set lead [string repeat { } 8]
    }
    puts [errorChannel] $lead$message
    flush [errorChannel]
  }
}
