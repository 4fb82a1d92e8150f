# The opt package's descriptions of parameters: reading them, checking values, and showing usage.
# A parameter is a dict of its name, type, default, the value shown in usage, and help.

namespace eval ::tcl {
  proc OptDescribe {written} {
    set count [llength $written]
    if {$count < 1 || $count > 4} {
      return -code error -level 2 "invalid description format: $written\n should be a list of\
        {varname|-flagname ?-type? ?defaultvalue? ?helpstring?}"
    }
    lassign $written name second third help
    set optional [regexp {^[-?]} $name]
    set type [expr {[string match -* $name] ? "boolflag" : "any"}]
    set shown {}
    if {$count > 1 && [regexp {^-[a-zA-Z]} $second]} {
      set type [string range $second 1 end]
      if {$count == 3 && !$optional && $type ne "choice"} {set help $third} else {set shown $third}
    } elseif {$count == 2 && !$optional} {
      set help $second
    } elseif {$count > 1} {
      set type [OptGuessType $second]
      set shown $second
      set help $third
    }
    if {$type eq "boolflag" && $shown eq {}} {set shown false}
    set default $shown
    if {$type eq "choice"} {set default [lindex $shown 0]}
    if {[string match bool* $type]} {catch {set default [OptCheckType $default $type]}}
    dict create name $name type $type default $default shown $shown help $help
  }

  proc OptGuessType {value} {
    if {[string tolower $value] in {true false}} {return boolean}
    if {[string is integer -strict $value]} {return int}
    expr {[string is double -strict $value] ? "float" : "string"}
  }

  # Returns the value in its type's usual spelling.
  proc OptCheckType {value type {choices {}}} {
    switch -- $type {
      int {if {[string is integer -strict $value]} {return $value}}
      float {if {[string is double -strict $value]} {return [expr {double($value)}]}}
      boolean - boolflag {if {[string is boolean -strict $value]} {return [expr {$value ? 1 : 0}]}}
      list - script {if {[string is list $value]} {return $value}}
      choice {if {$value in $choices} {return $value}}
      any {return $value}
      default {if {![string match -* $value]} {return $value}}
    }
    error "not a valid $type"
  }

  proc OptError {prefix parameters {header 0}} {
    set rows {}
    if {$header} {
      lappend rows {Var/FlagName Type Value Help} {------------ ---- ----- ----} {(-help {} {} {gives this help)}}
    }
    foreach parameter $parameters {
      dict with parameter {lappend rows [list $name $type ($shown) $help]}
    }
    # A list of choices may overrun its column.
    set widths [lmap column {0 1 2} {
      ::tcl::mathfunc::max 0 {*}[lmap row $rows {
        if {$column == 2 && [lindex $row 1] eq "choice"} continue
        string length [lindex $row $column]
      }]
    }]
    foreach row $rows {
      append prefix \n [string trimright [format "    %-[join $widths {s %-}]s %s" {*}$row]]
    }
    return $prefix
  }
}
