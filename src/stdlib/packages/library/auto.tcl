# Making tclIndex files, and the rest of the auto-loading family.

# Forgets all that auto-loading has learned, and the commands that it has loaded.
proc auto_reset {} {
    global auto_execs auto_index
    foreach name [array names auto_index] {
        if {[namespace which -command $name] ne ""} {rename $name {}}
    }
    unset -nocomplain auto_execs auto_index ::tcl::auto_oldpath
    if {[info exists ::tcl_library] && (![info exists ::auto_path] || ![string is list $::auto_path])} {
        set ::auto_path [list $::tcl_library]
    }
    return
}

# Finds the folder of an extension's scripts, sources its initScript, and leaves the folder in varName.
proc tcl_findLibrary {basename version patch initScript enVarName varName} {
    upvar #0 $varName library
    set folders {}
    if {[info exists library] && $library ne ""} {
        lappend folders $library
    } else {
        if {[info exists ::env($enVarName)]} {lappend folders $::env($enVarName)}
        foreach root $::auto_path {lappend folders [file join $root $basename$version]}
        set prefix [file dirname [file dirname [info nameofexecutable]]]
        lappend folders [file join $prefix lib $basename$version] \
            [file join [file dirname $prefix] lib $basename$version] [file join $prefix library]
    }
    set failures ""
    foreach library $folders {
        set file [file join $library $initScript]
        if {![interp issafe] && ![file exists $file]} continue
        if {![catch {uplevel #0 [list source $file]} message options]} return
        append failures "$file: $message\n[dict get $options -errorinfo]\n"
    }
    unset -nocomplain library
    error "Can't find a usable $initScript in the following directories: \n    $folders\n\n$failures\n\nThis\
        probably means that $basename wasn't installed properly.\n"
}

proc auto_mkindex {dir args} {
    if {[interp issafe]} {error "can't generate index within safe interpreter"}
    ::auto_mkindex_parser::init
    try {
        ::auto_mkindex_parser::WriteIndex $dir $args ::auto_mkindex_parser::mkindex
    } finally {
        ::auto_mkindex_parser::cleanup
    }
}

# Runs nothing, and indexes only the lines that start with "proc".
proc auto_mkindex_old {dir args} {
    ::auto_mkindex_parser::WriteIndex $dir $args ::auto_mkindex_parser::ScanLines
}

# A file is indexed by running it in an interpreter where only the commands that define others do anything.
# Extensions teach it more of those with "command".
namespace eval ::auto_mkindex_parser {
    variable parser {}
    variable index {}
    variable scriptFile {}
    # The namespaces that the file has entered, innermost first.
    variable contextStack {}
    variable imports {}
    # Scripts that prepare a new parser.
    variable initCommands {}
    # Stands for each dollar sign while a file runs, since its variables have no values.
    variable dollar \uF8FF

    proc WriteIndex {dir patterns indexer} {
        if {[llength $patterns] == 0} {set patterns *.tcl}
        set lines {
            "# Tcl autoload index file, version 2.0"
            "# Made by auto_mkindex. Each entry names a command, and the script that defines it."
            "# When this file is read, $dir is the folder that holds it."
            "" ""
        }
        set text [join $lines \n]
        set start [pwd]
        cd $dir
        try {
            foreach file [lsort [glob -- {*}$patterns]] {append text [$indexer $file]}
            set channel [open tclIndex w]
            try {puts -nonewline $channel $text} finally {close $channel}
        } finally {
            cd $start
        }
    }

    proc Read {file} {
        set channel [open $file]
        try {
            fconfigure $channel -eofchar \x1a
            read $channel
        } finally {
            close $channel
        }
    }

    proc Entry {name file} {
        set key [string map {\n {\n}} [regsub -all {[][{}$";\\ \t]} $name {\\&}]]
        return "set auto_index($key) \[list source \[file join \$dir [file split $file]\]\]\n"
    }

    proc ScanLines {file} {
        set entries ""
        foreach {- name} [regexp -all -inline -line {^proc[ \t]+(\S+)} [Read $file]] {
            append entries [Entry [lindex [auto_qualify $name ::] 0] $file]
        }
        return $entries
    }

    proc init {} {
        variable parser
        variable initCommands
        if {$parser ne ""} return
        set parser [interp create -safe]
        foreach name [$parser eval {info commands}] {$parser hide $name}
        $parser expose namespace _%@namespace
        $parser invokehidden proc unknown args {}
        foreach script $initCommands {eval $script}
    }

    proc cleanup {} {
        variable parser
        if {$parser ne ""} {interp delete $parser}
        set parser {}
    }

    proc mkindex {file} {
        variable parser
        variable dollar
        variable index {} scriptFile $file contextStack {} imports {}
        $parser eval [string map [list \$ $dollar] [Read $file]]
        return $index
    }

    # Adds a script to run here whenever a parser has been made.
    proc hook {cmd} {
        variable initCommands
        lappend initCommands $cmd
    }

    # Adds a script to run in each new parser.
    proc slavehook {cmd} {
        hook "\$parser eval [list $cmd]"
    }

    # Gives each new parser a command whose body runs in this namespace.
    proc command {name arglist body} {
        hook [list commandInit $name $arglist $body]
    }

    proc commandInit {name arglist body} {
        variable parser
        $parser alias ::$name ::apply [list $arglist $body [namespace current]]
        set home [namespace qualifiers ::$name]
        if {$home eq ""} return
        $parser eval [list _%@namespace eval $home [list _%@namespace export [namespace tail $name]]]
    }

    # The key of auto_index for a command defined at this point of the file.
    proc fullname {name} {
        variable contextStack
        variable dollar
        foreach namespace $contextStack {
            if {[string match ::* $name]} break
            set name ${namespace}::$name
        }
        lindex [auto_qualify [string map [list $dollar \$] $name] ::] 0
    }

    proc indexEntry {name} {
        variable index
        variable scriptFile
        append index [Entry [fullname $name] $scriptFile]
    }

    proc Namespace {subcommand args} {
        variable parser
        variable contextStack
        switch -- $subcommand {
            eval {
                set contextStack [linsert $contextStack 0 [lindex $args 0]]
                try {
                    $parser eval [list _%@namespace eval {*}$args]
                } finally {
                    set contextStack [lrange $contextStack 1 end]
                }
            }
            import {catch {$parser eval [list _%@namespace import {*}$args]}}
            ensemble {
                if {[lindex $args 0] ne "create"} return
                set name [$parser eval {_%@namespace current}]
                catch {set name [dict get [lrange $args 1 end] -command]}
                indexEntry $name
            }
        }
    }

    command proc {name args} {indexEntry $name}
    command namespace {args} {Namespace {*}$args}
    foreach definer {class oo::class} {
        command $definer {subcommand args} {
            if {$subcommand eq "create"} {indexEntry [lindex $args 0]}
        }
    }
    unset definer
}
