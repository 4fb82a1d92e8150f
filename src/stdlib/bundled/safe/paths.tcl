# A safe child's access path. The child knows each directory only by a token such as $p(:3:).

namespace eval ::safe {
  proc Token {index} {return "\$p(:$index:)"}

  proc Subdirectories {directory} {
    if {[catch {glob -nocomplain -types d -directory $directory *} found]} return
    lsort $found
  }

  proc DefaultAccessPath {} {
    set directories {}
    foreach directory [list [info library] {*}$::auto_path] {
      foreach each [list $directory {*}[Subdirectories $directory]] {dict set directories $each {}}
    }
    dict keys $directories
  }

  # The directory's token, after adding it if it is new.
  proc Admit {child directory} {
    variable Children
    set path [dict get [Settings $child] -accessPath]
    if {$directory ni $path} {dict set Children $child -accessPath [lappend path $directory]}
    Token [lsearch -exact $path $directory]
  }

  # Gives the child its auto_path, its library and the parent's module paths.
  proc ShowAccessPath {child} {
    set roots [lmap root [::tcl::tm::path list] {Admit $child $root}]
    set pending [::tcl::tm::path list]
    # Counting the directories ends the search if links go round in a circle.
    for {set at 0} {$at < min([llength $pending], 1000)} {incr at} {
      Admit $child [lindex $pending $at]
      lappend pending {*}[Subdirectories [lindex $pending $at]]
    }
    set index -1
    set tokens [lmap directory [dict get [Settings $child] -accessPath] {Token [incr index]}]
    interp eval $child [list ::set ::auto_path $tokens]
    interp eval $child [list ::set ::tcl_library [Token 0]]
    Log $child "auto_path in $child has been set to $tokens" NOTICE
    if {[llength $roots] == 0} return
    interp eval $child {::tcl::tm::path remove {*}[::tcl::tm::path list]}
    interp eval $child [list ::tcl::tm::path add {*}[lreverse $roots]]
  }

  proc interpAddToAccessPath {child path} {Admit $child $path}

  proc interpFindInAccessPath {child path} {
    set index [lsearch -exact [dict get [Settings $child] -accessPath] $path]
    if {$index < 0} {return -code error "$path not found in access path"}
    Token $index
  }

  # The real name of a path that may start with a token.
  proc TranslatePath {child name} {
    if {[string match *::* $name] || [string match *..* $name]} {error "invalid characters in path $name"}
    if {![regexp {^\$p\(:(0|[1-9]\d{0,8}):\)(/.*)?$} $name - index rest]} {return $name}
    set directory [lindex [dict get [Settings $child] -accessPath] $index]
    expr {$directory eq {} ? $name : "$directory$rest"}
  }

  proc IsAccessible {child directory} {
    set path [dict get [Settings $child] -accessPath]
    if {$directory in $path} {return 1}
    set directory [file normalize $directory]
    foreach allowed $path {
      if {![catch {file normalize $allowed} allowed] && $allowed eq $directory} {return 1}
    }
    return 0
  }

  # tcllib builds a safe "open" from TranslatePath, Log and these two, so their names are fixed.
  proc FileInAccessPath {child file} {
    if {[file isdirectory $file]} {error "\"$file\": is a directory"}
    if {![IsAccessible $child [file dirname $file]]} {error "\"$file\": not in access_path"}
  }

  proc CheckFileName {child file} {
    if {![file exists $file]} {error "no such file or directory"}
    if {![file readable $file]} {error "not readable"}
  }

  proc RealFile {child name} {
    FileInAccessPath $child [set file [TranslatePath $child $name]]
    return $file
  }

  proc RealDirectory {child name} {
    set directory [TranslatePath $child $name]
    if {![IsAccessible $child $directory]} {error "\"$directory\": not in access_path"}
    return $directory
  }
}
