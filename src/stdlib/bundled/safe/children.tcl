# The Safe Base: making, configuring and deleting safe interpreters that can still load packages.

namespace eval ::safe {
  package require opt
  namespace export interpAddToAccessPath interpConfigure interpCreate interpDelete interpFindInAccessPath \
    interpInit setLogCmd

  # For each child: its -accessPath, -statics, -nested and -deleteHook.
  variable Children {} Log {}

  apply {{} {
    set options {
      {-accessPath -list {} "access path for the slave"}
      {-noStatics -boolflag false "prevent loading of statically linked pkgs"}
      {-statics true "loading of statically linked pkgs"}
      {-nestedLoadOk -boolflag false "allow nested loading"}
      {-nested false "nested loading"}
      {-deleteHook -script {} "delete hook"}
    }
    ::tcl::OptKeyRegister [list {?slave? -name {} "name of the slave (optional)"} {*}$options] ::safe::interpCreate
    ::tcl::OptKeyRegister [list {slave -name {} "name of the slave"} {*}$options] ::safe::interpInit
  }}

  proc setLogCmd {args} {
    variable Log
    if {[llength $args] == 0} {return $Log}
    set Log [expr {[llength $args] == 1 ? [lindex $args 0] : $args}]
    return
  }

  proc Log {child message {kind ERROR}} {
    variable Log
    if {$Log ne {}} {uplevel #0 $Log [list "$kind for slave $child : $message"]}
  }

  proc Settings {child} {
    variable Children
    if {![dict exists $Children $child] || ![interp exists $child]} {
      error "\"$child\" is not an interpreter managed by ::safe::"
    }
    dict get $Children $child
  }

  # The child's name, and a dict of the options that were given.
  proc ReadOptions {key words} {
    set given [::tcl::OptKeyParse $key $words]
    foreach {option shorthand meaning} {statics noStatics 0 nested nestedLoadOk 1} {
      if {"-$shorthand" ni $given} continue
      if {"-$option" in $given && [set $option] != $meaning} {
        error "conflicting values given for -$option and -$shorthand"
      }
      set $option $meaning
      lappend given -$option
    }
    set options {}
    foreach option {accessPath statics nested deleteHook} {
      if {"-$option" in $given} {dict set options -$option [set $option]}
    }
    list $slave $options
  }

  proc interpCreate {args} {
    lassign [ReadOptions ::safe::interpCreate $args] child options
    set child [uplevel #0 [list interp create -safe -- {*}[expr {$child eq {} ? {} : [list $child]}]]]
    Log $child Created NOTICE
    Adopt $child $options
  }

  proc interpInit {args} {
    lassign [ReadOptions ::safe::interpInit $args] child options
    if {![interp exists $child]} {return -code error "\"$child\" is not an interpreter"}
    Adopt $child $options
  }

  proc Adopt {child options} {
    variable Children
    dict set Children $child {-accessPath {} -statics 1 -nested 0 -deleteHook {}}
    InstallAliases $child
    interp invokehidden $child source [info library]/init.tcl
    Change $child [dict merge {-accessPath {}} $options]
    return $child
  }

  proc Change {child options} {
    variable Children
    set settings [dict merge [Settings $child] $options]
    if {[dict get $settings -accessPath] eq {}} {dict set settings -accessPath [DefaultAccessPath]}
    dict set Children $child $settings
    Log $child [format {Setting accessPath=(%s) staticsok=%s nestedok=%s deletehook=(%s)} {*}[dict values $settings]] NOTICE
    if {[dict exists $options -accessPath]} {ShowAccessPath $child}
  }

  proc interpConfigure {args} {
    if {[llength $args] == 1} {return [Settings [lindex $args 0]]}
    if {[llength $args] == 2 && ![string equal -nocase [lindex $args 1] -help]} {
      set settings [Settings [lindex $args 0]]
      set flags [lrange [::tcl::OptKeyGetDesc ::safe::interpInit] 1 end]
      set option [dict get [::tcl::OptFindFlag $flags [lindex $args 1]] name]
      if {[dict exists $settings $option]} {return [list $option [dict get $settings $option]]}
      set plain [dict get {-noStatics -statics -nestedLoadOk -nested} $option]
      return -code error "ambigous query (get or set $option ?) use $plain instead"
    }
    lassign [ReadOptions ::safe::interpInit $args] child options
    Change $child $options
    if {[dict exists $options -accessPath]} {ForgetOldPaths $child}
    return
  }

  # What the child has indexed so far is named by tokens that now mean other directories.
  proc ForgetOldPaths {child} {
    if {[catch {interp eval $child auto_reset} message]} {
      Log $child "auto_reset failed: $message"
    } else {
      Log $child "successful auto_reset" NOTICE
    }
    interp eval $child {apply {{} {
      foreach name [package names] {
        if {[package provide $name] eq {}} {package forget $name}
      }
    }}}
  }

  proc interpDelete {child} {
    variable Children
    Log $child "About to delete" NOTICE
    if {[interp exists $child]} {
      foreach inner [interp children $child] {
        if {[dict exists $Children [set path [list {*}$child $inner]]]} {interpDelete $path}
      }
    }
    if {[dict exists $Children $child]} {
      set hook [dict get $Children $child -deleteHook]
      # The hook may delete the child itself, and must not be run again.
      dict set Children $child -deleteHook {}
      if {$hook ne {} && [catch {uplevel #0 $hook [list $child]} message]} {Log $child "Delete hook error ($message)"}
      dict unset Children $child
    }
    interp delete $child
    Log $child Deleted NOTICE
    return
  }
}
