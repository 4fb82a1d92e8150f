# The platform::shell package: asks another Tcl shell what platform it runs on.

namespace eval ::platform::shell {
  package require platform

  # The shell may have no platform package, so it is sent ours.
  proc Ask {shell question} {
    if {![file exists $shell]} {return -code error -level 2 "Shell \"$shell\" does not exist"}
    if {![file executable $shell]} {return -code error -level 2 "Shell \"$shell\" is not executable (permissions)"}
    set script "namespace eval ::platform {}\n"
    foreach name [info procs ::platform::*] {append script [list proc $name [info args $name] [info body $name]] \n}
    lindex [split [exec $shell << "${script}puts \[$question\]\nexit 0\n"] \n] end
  }

  proc generic {shell} {Ask $shell ::platform::generic}
  proc identify {shell} {Ask $shell ::platform::identify}
  proc platform {shell} {Ask $shell {set ::tcl_platform(platform)}}

  package provide platform::shell 1.1.4
}
