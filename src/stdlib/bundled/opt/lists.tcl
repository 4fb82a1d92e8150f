# The small list commands that the opt package exports.

namespace eval ::tcl {
  namespace export Lempty Lget Lassign Lvarpop Lvarpop1 Lvarset Lvarincr SetMax SetMin

  proc Lempty {list} {expr {[llength $list] == 0}}
  proc Lget {list indexLst} {lindex $list $indexLst}

  proc Lassign {list args} {
    set count [expr {min([llength $list], [llength $args])}]
    uplevel 1 [list ::lassign $list {*}[lrange $args 0 $count-1]]
    llength $list
  }

  proc Lvarset {listName indexLst newValue} {
    upvar 1 $listName list
    lset list $indexLst $newValue
  }

  # Makes the list longer if need be.
  proc Lvarset1 {listName index newValue} {
    upvar 1 $listName list
    while {[llength $list] < $index} {lappend list {}}
    lset list $index $newValue
  }

  proc Lvarincr {listName indexLst {howMuch 1}} {
    upvar 1 $listName list
    lset list $indexLst [set sum [expr {[lindex $list $indexLst] + $howMuch}]]
    return $sum
  }

  proc Lvarpop {listName} {
    upvar 1 $listName list
    set list [lassign $list first]
    return $first
  }

  proc Lvarpop1 {listName} {
    upvar 1 $listName list
    set list [lrange $list 1 end]
  }

  proc SetMax {varname value} {
    upvar 1 $varname best
    if {![info exists best] || $value > $best} {set best $value}
  }

  proc SetMin {varname value} {
    upvar 1 $varname best
    if {![info exists best] || $value < $best} {set best $value}
  }

  package provide opt 0.4.8
}
