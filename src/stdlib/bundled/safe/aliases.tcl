# What a safe child gets in place of the commands that reach the file system.
# The log is told why something was refused; the child is told as little as possible.

namespace eval ::safe {
  proc InstallAliases {child} {
    foreach {name target} {source AliasSource load AliasLoad glob AliasGlob encoding AliasEncoding exit interpDelete} {
      interp alias $child $name {} ::safe::$target $child
    }
    foreach hidden [interp hidden $child] {
      if {![regexp {^tcl:file:(.*)$} $hidden - subcommand]} continue
      interp alias $child ::tcl::file::$subcommand {} ::safe::AliasFile $child $subcommand
    }
    interp alias $child ::tcl::info::nameofexecutable {} ::string cat
    if {"file" in [interp hidden $child]} {interp expose $child file}
  }

  proc Refuse {child reason {message {}} {code NONE}} {
    Log $child $reason
    return -code error -level 2 -errorcode $code [expr {$message eq {} ? $reason : $message}]
  }

  proc AliasFile {child subcommand args} {
    if {$subcommand ni {dirname extension rootname tail}} {
      Refuse $child "not allowed to invoke subcommand $subcommand of file" {} {TCL SAFE SUBCOMMAND}
    }
    if {[llength $args] != 1} {return -code error "wrong # args: should be \"file $subcommand name\""}
    # Expanding a tilde would give away a home directory.
    file $subcommand [regsub {^~} [lindex $args 0] ./~]
  }

  proc AliasEncoding {child option args} {
    set option [::tcl::prefix match {convertfrom convertto names system} $option]
    if {$option eq "system" && [llength $args]} {
      return -code error -errorcode {TCL WRONGARGS} {wrong # args: should be "encoding system"}
    }
    # A tail call keeps this proc out of the child's stack trace.
    tailcall ::interp invokehidden $child encoding $option {*}$args
  }

  proc AliasSource {child args} {
    set encoding [encoding system]
    if {[llength $args] == 3 && [lindex $args 0] eq "-encoding"} {
      set args [lassign $args - encoding]
      if {$encoding eq "identity"} {Refuse $child "attempt to use the identity encoding" "permission denied"}
    }
    if {[llength $args] != 1} {
      set usage {wrong # args: should be "source ?-encoding E? fileName"}
      Refuse $child "$usage ($args)" $usage
    }
    set name [lindex $args 0]
    if {[catch {RealFile $child $name} file]} {Refuse $child $file "permission denied"}
    # The library's scripts are part of the program, and only the real source command can find them.
    if {[file dirname $file] eq [info library] && ![file exists $file]} {
      if {![catch {interp invokehidden $child source $file} result]} {return $result}
    }
    if {[catch {CheckFileName $child $file} problem]} {Refuse $child $file:$problem $problem {POSIX EACCES}}
    if {[catch {ReadScript $file $encoding} script]} {Refuse $child $script "script error"}
    set outer [interp eval $child {::info script}]
    interp eval $child [list ::info script $name]
    set code [catch {interp eval $child $script} result options]
    catch {interp eval $child [list ::info script $outer]}
    if {$code == 1} {Log $child $result}
    return -options $options $result
  }

  proc ReadScript {file encoding} {
    set channel [open $file]
    try {
      fconfigure $channel -encoding $encoding -eofchar \x1a
      regsub {^\ufeff} [read $channel] {}
    } finally {
      close $channel
    }
  }

  proc AliasLoad {child file args} {
    if {[llength $args] > 2} {
      Refuse $child "load error: too many arguments ([llength $args]) {$file $args}" "load error: too many arguments"
    }
    lassign $args package target
    if {$target ne {} && ![dict get [Settings $child] -nested]} {
      Refuse $child "loading to a sub interp (nestedok) disabled (trying to load $package to $target)" \
        "permission denied (nested load)"
    }
    if {$file ne {}} {
      if {[catch {RealFile $child $file} file]} {Refuse $child $file "permission denied (path)"}
    } elseif {$package eq {}} {
      Refuse $child "load error: empty filename and no package name"
    } elseif {![dict get [Settings $child] -statics]} {
      Refuse $child "static packages loading disabled (trying to load $package to $target)" \
        "permission denied (static package)"
    }
    if {[catch {interp invokehidden $child load $file $package $target} message]} {
      set failure "load of binary library for package $package failed"
      Refuse $child "$failure: $message" [expr {$file eq {} ? "$failure: $message" : $failure}]
    }
  }

  proc AliasGlob {child args} {
    set options {}
    while {[string match -* [lindex $args 0]]} {
      set args [lassign $args word]
      set option [::tcl::prefix match -error {} {-- -directory -join -nocomplain -tails -types} $word]
      if {$option eq "--"} break
      if {$option eq {}} {Refuse $child "Safe base rejecting glob option '$word'"}
      if {$option eq "-directory" && [dict exists $options $option]} {
        Refuse $child {"-directory" cannot be used with "-path"}
      }
      set value {}
      if {$option in {-directory -types}} {set args [lassign $args value]}
      dict set options $option $value
    }
    if {[dict exists $options -join]} {set args [list [join $args /]]}
    set quiet [dict exists $options -nocomplain]
    if {[catch {
      if {![dict exists $options -directory]} {error "option -directory must be supplied"}
      set shown [string trimright [dict get $options -directory] /]
      set directory [RealDirectory $child $shown]
      foreach pattern $args {TranslatePath $child $shown/$pattern}
    } reason]} {
      if {!$quiet} {Refuse $child $reason "permission denied"}
      Log $child $reason
      return
    }
    set types [expr {[dict exists $options -types] ? [dict get $options -types] : {}}]
    if {[catch {glob -nocomplain -tails -types $types -directory $directory -- {*}$args} names]} {
      Refuse $child $names "script error"
    }
    # However a pattern was spelled, only what lies in the access path is shown.
    set prefix [expr {[dict exists $options -tails] ? "" : "$shown/"}]
    set found [lmap name $names {
      if {[catch {TranslatePath $child $shown/$name} file] || ![IsAccessible $child [file dirname $file]]} continue
      string cat $prefix $name
    }]
    if {[llength $found] == 0 && !$quiet} {Refuse $child "no files matched glob pattern \"$args\"" "script error"}
    return $found
  }
}
