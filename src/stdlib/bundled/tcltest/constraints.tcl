# Constraints: the conditions under which a test runs. A built-in one is worked out when first read.

namespace eval ::tcltest {
  variable testConstraints
  array set testConstraints {}

  variable BuiltinConstraints {
    singleTestInterp {[singleProcess]}
    unixOnly {$::tcl_platform(platform) eq "unix"}
    winOnly {$::tcl_platform(platform) eq "windows"}
    macOnly 0
    pcOnly {[testConstraint winOnly]}
    unix {[testConstraint unixOnly]}
    win {[testConstraint winOnly]}
    pc {[testConstraint winOnly]}
    mac {[testConstraint macOnly]}
    nt {[testConstraint win] && $::tcl_platform(os) eq "Windows NT"}
    unixOrWin {[testConstraint unix] || [testConstraint win]}
    unixOrPc {[testConstraint unixOrWin]}
    macOrWin {[testConstraint mac] || [testConstraint win]}
    macOrPc {[testConstraint macOrWin]}
    macOrUnix {[testConstraint mac] || [testConstraint unix]}
    tempNotWin {![testConstraint win]}
    tempNotPc {![testConstraint win]}
    tempNotMac {![testConstraint mac]}
    tempNotUnix {![testConstraint unix]}
    winCrash {![testConstraint win]}
    pcCrash {![testConstraint win]}
    macCrash {![testConstraint mac]}
    unixCrash {![testConstraint unix]}
    emptyTest 0
    knownBug 0
    nonPortable 0
    userInteraction 0
    hasIsoLocale 0
    interactive {$::tcl_interactive}
    root {[testConstraint unix] && $::tcl_platform(user) in {root {}}}
    notRoot {![testConstraint root]}
    nonBlockFiles {[testConstraint unix]}
    asyncPipeClose {[testConstraint unix]}
    eformat {[format %g 5e-5] eq "5e-05"}
    socket {[catch socket message] && $message ne "sockets are not available on this system"}
    stdio {[auto_execok [interpreter]] ne {}}
    unixExecs {{} ni [lmap program {cat echo sh wc rm sleep fgrep ps chmod mkdir} {auto_execok $program}]}
  }

  proc FillConstraint {array name operation} {
    variable testConstraints
    variable BuiltinConstraints
    if {$name eq {} || [info exists testConstraints($name)]} return
    set known [dict exists $BuiltinConstraints $name]
    if {!$known || [catch {expr [dict get $BuiltinConstraints $name]} truth]} {set truth 0}
    testConstraint $name $truth
  }
  trace add variable testConstraints read ::tcltest::FillConstraint

  proc testConstraint {constraint {value {}}} {
    variable testConstraints
    variable constraintsSpecified
    if {[llength [info level 0]] == 2} {return $testConstraints($constraint)}
    if {[catch {expr {$value && 1}} message]} {return -code error $message}
    if {[limitConstraints] && $constraint ni $constraintsSpecified} {set value 0}
    set testConstraints($constraint) $value
  }

  proc SelectConstraints {} {
    variable testConstraints
    variable constraintsSpecified
    variable limitConstraints
    if {$limitConstraints} {
      foreach name [array names testConstraints] {set testConstraints($name) 0}
    }
    foreach name $constraintsSpecified {set testConstraints($name) 1}
  }

  # What keeps a test from running, if anything: a name from a list, or the whole of an expression.
  proc UnmetConstraint {constraints} {
    if {[regexp {[$\[]} $constraints]} {
      set code [catch {uplevel #0 [list expr $constraints]} truth]
    } elseif {[regexp {[^\w.:\s]} $constraints]} {
      set code [catch {expr [regsub -all {[\w.:]+} $constraints {[testConstraint &]}]} truth]
    } else {
      foreach name $constraints {
        if {![testConstraint $name]} {return $name}
      }
      return
    }
    if {$code != 0 || ![string is true -strict $truth] && !([string is double -strict $truth] && $truth)} {
      return $constraints
    }
  }
}
