# The opt package's commands, which match arguments against descriptions of parameters.

namespace eval ::tcl {
  namespace export OptKeyRegister OptKeyDelete OptKeyError OptKeyParse OptProc OptProcArgGiven OptParse
  variable OptDesc
  array set OptDesc {}
  variable OptDescN 0

  proc OptKeyRegister {desc {key {}}} {
    variable OptDesc
    variable OptDescN
    if {$key eq {}} {
      while {[info exists OptDesc($OptDescN)]} {incr OptDescN}
      set key $OptDescN
      incr OptDescN
    }
    set OptDesc($key) [lmap written $desc {OptDescribe $written}]
    return $key
  }

  proc OptKeyDelete {key} {unset ::tcl::OptDesc($key)}

  proc OptKeyGetDesc {descKey} {
    variable OptDesc
    if {![info exists OptDesc($descKey)]} {return -code error "Unknown option description key \"$descKey\""}
    return $OptDesc($descKey)
  }

  proc OptKeyError {prefix descKey {header 0}} {OptError $prefix [OptKeyGetDesc $descKey] $header}

  proc OptParse {desc arglist} {
    set key [OptKeyRegister $desc]
    set code [catch {uplevel 1 [list ::tcl::OptKeyParse $key $arglist]} result]
    OptKeyDelete $key
    return -code $code $result
  }

  proc OptProc {name desc body} {
    set namespace [uplevel 1 {::namespace current}]
    set key [expr {[string match ::* $name] || $namespace eq "::" ? $name : "${namespace}::$name"}]
    OptKeyRegister $desc $key
    uplevel 1 [list ::proc $name args "set Args \[::tcl::OptKeyParse [list $key] \$args\]\n$body"]
    return $key
  }

  proc OptProcArgGiven {argname} {
    upvar 1 Args given
    expr {$argname in $given}
  }

  # Sets a variable in the caller for each parameter, and returns the names of those that were given.
  proc OptKeyParse {descKey arglist} {
    set parameters [OptKeyGetDesc $descKey]
    if {[catch {OptMatch $parameters $arglist} values]} {return -code error $values}
    set given {}
    foreach parameter $parameters {
      set name [dict get $parameter name]
      upvar 1 [string trim [regsub {^-} $name {}] ?] target
      set target [dict get $parameter default]
      if {![dict exists $values $name]} continue
      set target [dict get $values $name]
      lappend given $name
    }
    return $given
  }

  # Neighbouring flags may come in any order; everything else comes in the order described.
  proc OptMatch {parameters words} {
    if {[string equal -nocase [lindex $words 0] -help]} {error [OptError "Usage information:" $parameters 1]}
    set values {}
    set flags {}
    foreach parameter [linsert $parameters end {name {}}] {
      set name [dict get $parameter name]
      if {[string match -* $name]} {
        lappend flags $parameter
        continue
      }
      if {[llength $flags]} {set values [dict merge $values [OptTakeFlags $flags words $parameters]]}
      set flags {}
      if {$name eq "args"} {
        if {[llength $words]} {dict set values $name $words}
        set words {}
      } elseif {[string match {\?*} $name]} {
        if {[llength $words] == 0 || [catch {OptAccept $parameter [lindex $words 0]} value]} continue
        dict set values $name $value
        set words [lrange $words 1 end]
      } elseif {$name ne {}} {
        dict set values $name [OptTakeValue $parameter words]
      }
    }
    if {[llength $words]} {
      error [OptError "too many arguments (unexpected argument(s): $words), usage:" $parameters 1]
    }
    return $values
  }

  proc OptTakeFlags {flags wordsName parameters} {
    upvar 1 $wordsName words
    set values {}
    while {[string match -* [lindex $words 0]]} {
      set words [lassign $words word]
      if {$word eq "--"} break
      if {[string equal -nocase $word -help]} {error [OptError "Usage information:" $parameters 1]}
      set flag [OptFindFlag $flags $word]
      set value 1
      if {[dict get $flag type] ne "boolflag"} {set value [OptTakeValue $flag words]}
      dict set values [dict get $flag name] $value
    }
    return $values
  }

  # An exact name beats one in another case, which beats a prefix.
  proc OptFindFlag {flags word} {
    foreach options [list {} -nocase [list -nocase -length [string length $word]]] {
      set found [lmap flag $flags {
        if {![string equal {*}$options [dict get $flag name] $word]} continue
        set flag
      }]
      if {[llength $found] == 1} {return [lindex $found 0]}
    }
    if {[llength $found]} {error [OptError "ambigous option \"$word\", choose from:" $found]}
    error [OptError "bad flag \"$word\", must be one of" $flags]
  }

  proc OptAccept {parameter word} {
    OptCheckType $word [dict get $parameter type] [dict get $parameter shown]
  }

  proc OptTakeValue {parameter wordsName} {
    upvar 1 $wordsName words
    if {[llength $words] == 0} {
      set name [dict get $parameter name]
      error [OptError "no value given for parameter \"$name\" (use -help for full usage) :" [list $parameter]]
    }
    set words [lassign $words word]
    if {[catch {OptAccept $parameter $word} value]} {
      error [OptError "bad value \"$word\" for parameter" [list $parameter]]
    }
    return $value
  }
}
