# The platform package: names for the operating system and the processor.

namespace eval ::platform {
  proc generic {} {
    global tcl_platform
    set system [string tolower [lindex $tcl_platform(os) 0]]
    set narrow [expr {$tcl_platform(wordSize) == 4}]
    set cpu [switch -glob -- $tcl_platform(machine) {
      intel - ia32* - i*86* {format ix86}
      x86_64 {expr {$narrow ? "ix86" : "x86_64"}}
      amd64 {expr {$system eq "windows" ? "x86_64" : "amd64"}}
      ppc - Power* {format powerpc}
      arm* {format arm}
      sun4* {format sparc}
      ia64 {expr {$narrow ? "ia64_32" : "ia64"}}
      default {set tcl_platform(machine)}
    }]
    switch -glob -- $system {
      windows - cygwin* {set system [expr {$tcl_platform(platform) eq "unix" ? "cygwin" : "win32"}]}
      darwin {
        set system macosx
        if {$cpu eq "ix86" && !$narrow} {set cpu x86_64}
      }
      sunos {set system solaris}
      hp-ux {set system hpux}
      aix {set cpu [expr {$narrow ? "powerpc" : "powerpc64"}]}
    }
    return $system-$cpu
  }

  proc identify {} {
    regexp {^([^-]*)-(.*)$} [generic] - system cpu
    set version $::tcl_platform(osVersion)
    switch -- $system {
      linux {
        if {[catch {exec getconf GNU_LIBC_VERSION} library]} {set library unknown}
        append system - [string map {{ } {}} $library]
      }
      macosx {
        lassign [split $version .] major minor
        if {$major > 8} {append system [expr {$major > 19 ? "[incr major -9].$minor" : "10.[incr major -4]"}]}
      }
      solaris {append system [regsub {^5} $version 2]}
    }
    return $system-$cpu
  }

  # The platforms whose binaries also run on this one, best first.
  proc patterns {id} {
    set found [list $id]
    if {[regexp {^(linux-glibc|solaris)(\d+)\.(\d+)-(.*)$} $id - system major minor cpu]} {
      set oldest [expr {$system eq "solaris" ? 6 : 0}]
      while {[incr minor -1] >= $oldest} {lappend found $system$major.$minor-$cpu}
    } elseif {[regexp {^macosx(?:(\d+)\.(\d+))?-(.*)$} $id - major minor cpu]} {
      set found [MacPatterns $major $minor $cpu]
    }
    lappend found tcl
  }

  proc MacPatterns {major minor cpu} {
    set others {x86_64 i386-x86_64 ix86 {i386-x86_64 universal} arm x86_64 powerpc universal}
    set cpus [list $cpu {*}[expr {[dict exists $others $cpu] ? [dict get $others $cpu] : {}}]]
    set found {}
    while {$major ne {} && ($major > 10 || $minor >= 5)} {
      foreach each $cpus {
        if {$each ne "arm" || $major > 10} {lappend found macosx$major.$minor-$each}
      }
      if {[incr minor -1] < 0} {set minor [expr {[incr major -1] == 10 ? 15 : 5}]}
    }
    concat $found [lmap each $cpus {format macosx-%s $each}]
  }

  package provide platform 1.0.19
}
