# The commands that tcltest keeps for older suites.

namespace eval ::tcltest {
  variable mainThread 1 saveState {}

  proc normalizeMsg {msg} {
    string map [list \n\} \}] [string map [list \n\n \n] [regsub {\n$} [string tolower $msg] {}]]
  }

  proc normalizePath {pathVar} {
    upvar 1 $pathVar path
    set path [file dirname [file normalize [file join $path x]]]
  }

  proc bytestring {string} {encoding convertfrom identity $string}

  proc mainThread {{new {}}} {
    variable mainThread
    if {$new ne {}} {set mainThread $new}
    return $mainThread
  }

  # There is only ever the one thread.
  proc threadReap {} {return 1}

  proc saveState {} {
    variable saveState [list [uplevel 1 {::info procs}] [uplevel 1 {::info vars}]]
    Debug 2 "saveState: $saveState"
  }

  proc restoreState {} {
    variable saveState
    lassign $saveState procs variables
    foreach name [uplevel 1 {::info procs}] {
      if {$name in $procs || [string match ::tcltest::* [uplevel 1 [list ::namespace origin $name]]]} continue
      Debug 2 "restoreState: Removing proc $name"
      uplevel 1 [list ::rename $name {}]
    }
    foreach name [uplevel 1 {::info vars}] {
      if {$name in $variables} continue
      Debug 2 "restoreState: Removing variable $name"
      uplevel 1 [list ::unset -nocomplain -- $name]
    }
  }
}
