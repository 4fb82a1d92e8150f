# tcltest's options. Each lives in a variable of its own, which older suites read and set directly.

namespace eval ::tcltest {
  variable Version 2.5.5
  variable version [package provide Tcl] patchLevel [info patchlevel]
  variable workingDirectory {} tcltest [info nameofexecutable]
  variable OwnChannels {}
  if {![info exists ::tcltest::outputChannel]} {variable outputChannel stdout}
  if {![info exists ::tcltest::errorChannel]} {variable errorChannel stderr}
  catch {set workingDirectory [pwd]}

  # For each option: its variable and shortcut command, its check, its default, and its help.
  variable Options [dict create \
    -verbose {verbose CheckVerbose {body error} level {What to report: body, pass, skip, start, error, line, msec, usec.}} \
    -match {match CheckList * list {Run only the tests that match one of these patterns.}} \
    -skip {skip CheckList {} list {Skip the tests that match one of these patterns.}} \
    -file {matchFiles CheckList *.test pattern {Run the files that match one of these patterns.}} \
    -notfile {skipFiles CheckList l.*.test pattern {Skip the files that match one of these patterns.}} \
    -relateddir {matchDirectories CheckList * pattern {Look for all.tcl in the matching directories.}} \
    -asidefromdir {skipDirectories CheckList {} pattern {Leave out the matching directories.}} \
    -preservecore {preserveCore CheckInteger 0 level {1 reports core files, 2 also keeps them.}} \
    -debug {debug CheckInteger 0 level {How much to say about tcltest itself, from 0 to 3.}} \
    -constraints {constraintsSpecified CheckList {} list {Make these constraints true.}} \
    -limitconstraints {limitConstraints CheckBoolean 0 boolean {Run only the tests with those constraints.}} \
    -singleproc {singleProcess CheckBoolean 0 boolean {Source all files into this process.}} \
    -tmpdir [list temporaryDirectory CheckTemporary $workingDirectory directory {Where tests put their files.}] \
    -testdir [list testsDirectory CheckReadable $workingDirectory directory {Where the test files are.}] \
    -loadfile {loadFile CheckLoadFile {} file {A file with the script for -load.}} \
    -load {loadScript CheckScript {} script {The script that loads the tested commands.}} \
    -outfile {outputFile CheckOutput stdout file {Where reports go.}} \
    -errfile {errorFile CheckOutput stderr file {Where errors go.}}]

  proc CheckList {value} {
    llength $value
    return $value
  }
  proc CheckInteger {value} {incr value 0}
  proc CheckBoolean {value} {expr {$value ? 1 : 0}}
  proc CheckScript {value} {
    if {![info complete $value]} {error "invalid Tcl script: $value"}
    return $value
  }
  proc CheckVerbose {value} {
    set names {pass p body b skip s start t error e line l msec m usec u}
    if {[llength $value] == 1 && ![regexp [join [dict keys $names] |] $value]} {
      set byLetter [lreverse $names]
      set value [lmap letter [split $value {}] {string map $byLetter $letter}]
    }
    lmap word $value {expr {[dict exists $names $word] ? $word : [continue]}}
  }
  proc CheckReadable {value} {
    set path [file join [pwd] $value]
    if {![file exists $path]} {error "\"$path\" does not exist"}
    if {![file isdirectory $path]} {error "\"$path\" is not a directory"}
    if {![file readable $path]} {error "\"$path\" is not readable"}
    return $path
  }
  proc CheckTemporary {value} {
    if {![file exists $value]} {file mkdir [file join [pwd] $value]}
    set path [CheckReadable $value]
    if {![file writable $path] && $path ne [workingDirectory]} {error "\"$path\" is not writeable"}
    return $path
  }
  proc CheckLoadFile {value} {
    if {$value eq {}} return
    CheckReadable [file dirname [set path [file join [temporaryDirectory] $value]]]
    if {![file exists $path]} {error "\"$path\" does not exist"}
    return $path
  }
  proc CheckOutput {value} {
    expr {$value in {stdout stderr} ? $value : [file join [temporaryDirectory] $value]}
  }

  # Called when an option's variable is written.
  proc Apply {option args} {
    variable Options
    set value [set [namespace current]::[lindex [dict get $Options $option] 0]]
    switch -- $option {
      -outfile {outputChannel $value}
      -errfile {errorChannel $value}
      -loadfile {if {$value ne {}} {loadScript [ReadFile $value]}}
      -constraints - -limitconstraints {SelectConstraints}
    }
  }

  proc Choices {words} {
    if {[llength $words] < 2} {return [lindex $words 0]}
    return "[join [lrange $words 0 end-1] {, }], or [lindex $words end]"
  }

  proc FindOption {word} {
    variable Options
    if {[dict exists $Options $word]} {return $word}
    set found [dict keys $Options $word*]
    switch [llength $found] {
      0 {error "unknown option $word: should be one of [Choices [lsort [dict keys $Options]]]"}
      1 {return [lindex $found 0]}
    }
    error "ambiguous option $word: could match [Choices $found]"
  }

  proc Configure {words} {
    variable Options
    if {[llength $words] == 0} {return [lsort [dict keys $Options]]}
    set querying [expr {[llength $words] == 1}]
    while {[llength $words] > 0} {
      set option [FindOption [lindex $words 0]]
      lassign [dict get $Options $option] name check
      if {$querying} {return [set [namespace current]::$name]}
      if {[llength $words] == 1} {error "missing value for option $option"}
      set words [lassign $words - value]
      if {[catch {$check $value} checked]} {error "invalid $option value \"$value\": $checked"}
      set [namespace current]::$name $checked
    }
  }

  # A suite that sets its own options is taken to deal with the command line too.
  proc configure {args} {
    if {[llength $args] > 1} {WatchOptions remove}
    if {[catch {Configure $args} result]} {return -code error $result}
    return $result
  }

  # Otherwise the command line is read when an option is first needed.
  proc WatchOptions {action} {
    variable Options
    foreach details [dict values $Options] {
      trace $action variable [namespace current]::[lindex $details 0] read ::tcltest::ReadCommandLine
    }
  }

  proc ReadCommandLine {args} {
    variable Options
    WatchOptions remove
    set words [expr {[info exists ::argv] ? $::argv : {}}]
    if {"-help" in $words} {
      PrintUsage
      exit 1
    }
    set extra [processCmdLineArgsAddFlagsHook]
    set rest $words
    while {[llength $rest] > 0} {
      set flag [lindex $rest 0]
      if {[catch {FindOption $flag} message]} {
        if {$flag ni $extra} {puts [errorChannel] "WARNING: $message"}
      } elseif {[llength $rest] == 1} {
        puts [errorChannel] "missing value for option $flag"
        exit 1
      } elseif {[catch {Configure [lrange $rest 0 1]} message]} {
        puts [errorChannel] $message
        exit 1
      }
      set rest [lrange $rest 2 end]
    }
    if {[llength $words] % 2 == 0} {processCmdLineArgsHook $words}
    if {[debug] < 2} return
    puts "Flags passed into tcltest:\n    argv: $words"
    foreach name {debug testsDirectory workingDirectory temporaryDirectory outputChannel errorChannel} {
      puts [format {tcltest::%-18s = %s} $name [$name]]
    }
  }

  proc PrintUsage {} {
    variable Options
    puts "Usage: [file tail [info nameofexecutable]] script ?-help? ?flag value? ... "
    puts "Available flags (and valid input values) are:"
    puts [format {  %-26s %s} -help {Display this usage information.}]
    foreach option [lsort [dict keys $Options]] {
      lassign [dict get $Options $option] - - default kind help
      puts [format {  %-26s %s (default: [%s])} "$option $kind" $help $default]
    }
    PrintUsageInfoHook
  }

  # Reports go to a standard channel, or are added to a file.
  proc Redirect {name target} {
    variable OwnChannels
    namespace upvar ::tcltest $name channel
    debug
    if {$target eq {}} {return $channel}
    if {[dict exists $OwnChannels $name]} {
      catch {close [dict get $OwnChannels $name]}
      dict unset OwnChannels $name
    }
    if {$target in {stdout stderr}} {return [set channel $target]}
    dict set OwnChannels $name [set channel [open $target a]]
    fconfigure $channel -buffering line
    NoteExisting $target
    return $channel
  }
  proc outputChannel {{filename {}}} {Redirect outputChannel $filename}
  proc errorChannel {{filename {}}} {Redirect errorChannel $filename}

  proc interpreter {{interp {}}} {
    variable tcltest
    if {[llength [info level 0]] > 1} {set tcltest $interp}
    return $tcltest
  }

  proc workingDirectory {{dir {}}} {
    variable workingDirectory
    if {[llength [info level 0]] > 1} {
      cd [set path [file join [pwd] $dir]]
      set workingDirectory $path
    }
    return $workingDirectory
  }

  proc Debug {level message} {
    if {[debug] >= $level} {puts $message}
  }

  proc loadTestedCommands {} {uplevel 1 [loadScript]}

  proc DefineOptions {} {
    variable Options
    dict for {option details} $Options {
      lassign $details name - default
      if {![info exists ::tcltest::$name]} {set ::tcltest::$name $default}
      trace add variable ::tcltest::$name write [list ::tcltest::Apply $option]
      if {$option eq "-constraints"} continue
      proc $name {{value {}}} [string map [list OPTION $option NAME $name] {
        if {[llength [info level 0]] > 1} {Configure [list OPTION $value]}
        return $::tcltest::NAME
      }]
      namespace export $name
    }
  }
}
