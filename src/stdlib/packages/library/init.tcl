# The procs that an interpreter starts with. This file is read, not run: it may hold nothing but procs.

# Without "namespace origin", a missing ::tcl::Unknown would lead back here for ever.
proc unknown {args} {
    tailcall [namespace origin ::tcl::Unknown] {*}$args
}

proc tclLog {string} {
    catch {puts stderr $string}
}

# The keys of auto_index under which a command may be found. A global command's key has no leading colons.
proc auto_qualify {cmd namespace} {
    set separators [regsub -all {::+} $cmd :: cmd]
    if {[string range $cmd 0 1] eq "::"} {
        if {$separators == 1} {set cmd [string range $cmd 2 end]}
        return [list $cmd]
    }
    if {$namespace ne "::"} {lappend keys ${namespace}::$cmd}
    if {$separators == 0} {lappend keys $cmd} else {lappend keys ::$cmd}
}

proc auto_load {cmd {namespace {}}} {
    global auto_index
    if {$namespace eq ""} {set namespace [uplevel 1 {::namespace current}]}
    set keys [list $cmd {*}[auto_qualify $cmd $namespace]]
    foreach stage {known indexed} {
        if {$stage eq "indexed" && !([info exists ::auto_path] && [auto_load_index])} break
        foreach key $keys {
            if {[info exists auto_index($key)]} {
                namespace eval :: $auto_index($key)
            } elseif {$stage eq "indexed" || ![::tcl::LoadFromLibrary $key]} continue
            if {[namespace which -command $key] ne ""} {return 1}
        }
    }
    return 0
}

# Reads the tclIndex files on auto_path, unless it is unchanged. Earlier folders win.
proc auto_load_index {} {
    global auto_index auto_path
    if {[info exists ::tcl::auto_oldpath] && $::tcl::auto_oldpath eq $auto_path} {return 0}
    set ::tcl::auto_oldpath $auto_path
    foreach dir [lreverse $auto_path] {
        set index [string trimright $dir /]/tclIndex
        if {[interp issafe]} {
            catch {source $index}
            continue
        }
        if {[catch {file readable $index} readable] || !$readable} continue
        set channel [open $index]
        try {
            fconfigure $channel -eofchar \x1a
            set heading [gets $channel]
            set entries [read $channel]
        } finally {
            close $channel
        }
        switch -- $heading {
            "# Tcl autoload index file, version 2.0" {eval $entries}
            "# Tcl autoload index file: each line identifies a Tcl" {
                foreach line [split $entries \n] {
                    if {[string match #* $line] || [llength $line] != 2} continue
                    set auto_index([lindex $line 0]) [list source [file join $dir [lindex $line 1]]]
                }
            }
            default {error "$index isn't a proper Tcl index file"}
        }
    }
    return 1
}

# Called by "namespace import", so that commands which have yet to be loaded can be imported.
proc auto_import {pattern} {
    global auto_index
    if {![string match *::* $pattern]} return
    if {[info exists ::auto_path]} auto_load_index
    if {![array exists auto_index]} return
    foreach keyPattern [auto_qualify $pattern [uplevel 1 {::namespace current}]] {
        foreach key [array names auto_index $keyPattern] {
            if {[namespace qualifiers $key] ne [namespace qualifiers $keyPattern]} continue
            if {[namespace which -command $key] eq ""} {namespace eval :: $auto_index($key)}
        }
    }
}

# The words that run a program, or nothing if there is none of that name.
proc auto_execok {name} {
    global auto_execs env
    if {[info exists auto_execs($name)]} {return $auto_execs($name)}
    set candidates {}
    if {[llength [file split $name]] != 1} {
        lappend candidates $name
    } elseif {[info exists env(PATH)]} {
        foreach folder [split $env(PATH) :] {
            if {$folder eq ""} {set folder .}
            lappend candidates [file join $folder $name]
        }
    }
    foreach file $candidates {
        if {[file executable $file] && ![file isdirectory $file]} {return [set auto_execs($name) [list $file]]}
    }
    set auto_execs($name) {}
}
