# The files that tests make, and those that they leave behind.

namespace eval ::tcltest {
  variable filesMade {} filesExisted {} FilesNoted 0
  variable createdNewFiles
  array set createdNewFiles {}

  proc Locate {name directory} {
    NoteExistingFiles
    file join [expr {$directory eq {} ? [temporaryDirectory] : $directory}] $name
  }

  proc Remember {path} {
    variable filesMade
    if {$path ni $filesMade} {lappend filesMade $path}
    return $path
  }

  proc Forget {path noun} {
    variable filesMade
    set at [lsearch -exact $filesMade $path]
    set warning "WARNING: remove$noun removing \"$path\":\n  not"
    if {$at >= 0} {
      set filesMade [lreplace $filesMade $at $at]
    } elseif {[debug]} {
      puts [outputChannel] "$warning created by make$noun"
    }
    set noun [string tolower $noun]
    if {[debug] && ![file is$noun $path]} {puts [outputChannel] "$warning a $noun"}
  }

  proc makeFile {contents name {directory {}}} {
    set path [Locate $name $directory]
    Debug 3 "makeFile: putting ``$contents'' into $path"
    set channel [open $path w]
    fconfigure $channel -translation lf
    puts -nonewline $channel $contents[expr {[string index $contents end] eq "\n" ? "" : "\n"}]
    close $channel
    Remember $path
  }

  proc makeDirectory {name {directory {}}} {
    set path [Locate $name $directory]
    Debug 3 "makeDirectory: creating $path"
    file mkdir $path
    Remember $path
  }

  proc removeFile {name {directory {}}} {
    set path [Locate $name $directory]
    Debug 3 "removeFile: removing $path"
    Forget $path File
    if {[catch {file delete -- $path} message] && [debug]} {
      puts [outputChannel] "WARNING: removeFile removing \"$path\":\n  failed: $message"
    }
  }

  proc removeDirectory {name {directory {}}} {
    set path [Locate $name $directory]
    Debug 3 "removeDirectory: deleting $path"
    Forget $path Directory
    file delete -force -- $path
  }

  proc ReadFile {path args} {
    set channel [open $path]
    try {read {*}$args $channel} finally {close $channel}
  }

  proc viewFile {name {directory {}}} {
    ReadFile [Locate $name $directory] -nonewline
  }

  proc TemporaryFiles {} {
    if {[interp issafe]} return
    glob -nocomplain -tails -directory [temporaryDirectory] *
  }

  proc NoteExistingFiles {} {
    variable FilesNoted
    variable filesExisted
    if {$FilesNoted} return
    set FilesNoted 1
    lappend filesExisted {*}[TemporaryFiles]
  }

  proc NoteExisting {path} {
    variable filesExisted
    lappend filesExisted [file tail $path]
  }

  proc CleanUpFiles {testFile} {
    variable filesMade
    variable filesExisted
    variable createdNewFiles
    foreach path $filesMade {
      if {![file exists $path]} continue
      if {[debug]} {puts [outputChannel] "WARNING: cleanupTests deleting $path..."}
      catch {file delete -force -- $path}
    }
    set filesMade {}
    set present [TemporaryFiles]
    foreach name $present {
      if {$name ni $filesExisted} {lappend createdNewFiles($testFile) $name}
    }
    set filesExisted $present
  }

  proc CoreTime {} {
    set core [file join [workingDirectory] core]
    if {[file exists $core]} {file mtime $core}
  }

  proc KeepCore {name} {
    set report "---- Core file produced while running test!"
    if {[preserveCore] < 2} {return $report}
    set kept [file join [temporaryDirectory] core-$name]
    if {[catch {file rename -force -- [file join [workingDirectory] core] $kept} message]} {
      return "$report Problem moving it: $message"
    }
    return "$report Moving file to: $kept"
  }
}
