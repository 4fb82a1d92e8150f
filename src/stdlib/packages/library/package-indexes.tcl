# Making pkgIndex.tcl files, and what their entries call.

namespace eval ::tcl::Pkg {
    # Becomes the probing interpreter's "package": what a file requires is not loaded, and counts as found.
    variable probe {
        rename package ::tcl::RealPackage
        proc package {subcommand args} {
            if {$subcommand ne "require"} {tailcall ::tcl::RealPackage $subcommand {*}$args}
        }
        rename unknown {}
        proc unknown args {}
        proc auto_import args {}

        # The packages that have been provided, and the commands that scripts outside a package may use.
        proc ::tcl::Survey {} {
            set packages {}
            foreach name [package names] {
                if {[package provide $name] ne ""} {lappend packages [list $name [package provide $name]]}
            }
            set commands [uplevel #0 {info commands}]
            set commands [lmap name $commands {
                if {[namespace origin ::$name] ne "::$name"} continue
                set name
            }]
            for {set pending [namespace children ::]} {[llength $pending] > 0} {} {
                set pending [lassign $pending namespace]
                lappend pending {*}[namespace children $namespace]
                foreach pattern [namespace eval $namespace {::namespace export}] {
                    foreach name [info commands ${namespace}::$pattern] {lappend commands [namespace origin $name]}
                }
            }
            list $packages [lsort -unique $commands]
        }
    }

    # The packages and the commands that a file adds to a new interpreter.
    proc Probe {file} {
        variable probe
        set child [interp create]
        try {
            $child eval $probe
            set before [$child eval ::tcl::Survey]
            set loader [expr {[file extension $file] eq [info sharedlibextension] ? "load" : "source"}]
            $child eval [list $loader $file]
            lmap old $before new [$child eval ::tcl::Survey] {
                lmap item $new {
                    if {$item in $old} continue
                    set item
                }
            }
        } finally {
            interp delete $child
        }
    }

    # The "package ifneeded" command for a package. Files that come with commands are loaded when one is called.
    proc Create {args} {
        set usage "should be \"::tcl::Pkg::Create -name packageName -version packageVersion?-load {filename ?{procs}?}?\
            ... ?-source {filename ?{procs}?}? ...\""
        if {[llength $args] < 6} {error "wrong # args: $usage"}
        set given {-name {} -version {} -load {} -source {}}
        foreach {option value} $args {
            if {![dict exists $given $option]} {error "unknown option \"$option\": $usage"}
            if {$value eq ""} {error "value for \"$option\" missing: $usage"}
            dict lappend given $option $value
        }
        set name [lindex [dict get $given -name] end]
        set version [lindex [dict get $given -version] end]
        if {$name eq ""} {error "value for \"-name\" missing: $usage"}
        if {$version eq ""} {error "value for \"-version\" missing: $usage"}

        set steps {}
        set lazy {}
        foreach loader {load source} {
            foreach item [dict get $given -$loader] {
                lassign $item file commands
                if {[llength $commands] > 0} {
                    lappend lazy [list $file $loader $commands]
                } else {
                    lappend steps "\[list $loader \[file join \$dir [list $file]\]\]"
                }
            }
        }
        if {[llength $lazy] > 0} {lappend steps "\[list tclPkgSetup \$dir [list $name $version $lazy]\]"}
        if {[llength $steps] == 0} {error "at least one of -load and -source must be given"}
        return "[list package ifneeded $name $version] [join $steps {\n}]"
    }
}

interp alias {} ::pkg::create {} ::tcl::Pkg::Create

proc pkg_mkIndex {args} {
    set usage "should be\n\"pkg_mkIndex ?-direct? ?-lazy? ?-load pattern? ?-verbose? ?--? dir ?pattern ...?\""
    set lazy 0
    set verbose 0
    while {[string match -* [lindex $args 0]]} {
        set args [lassign $args option]
        switch -- $option {
            -- break
            -direct {set lazy 0}
            -lazy {set lazy 1}
            -verbose {set verbose 1}
            -load {set args [lrange $args 1 end]}
            default {return -code error "unknown flag $option: $usage"}
        }
    }
    if {[llength $args] == 0} {return -code error "wrong # args: $usage"}
    set patterns [lassign $args dir]
    if {[llength $patterns] == 0} {set patterns [list *.tcl *[info sharedlibextension]]}

    set sources {}
    foreach file [lsort [glob -directory $dir -tails -types {r f} -- {*}$patterns]] {
        if {$file eq "pkgIndex.tcl"} continue
        if {[catch {::tcl::Pkg::Probe [file join $dir $file]} found]} {
            if {$verbose} {tclLog "warning: error while sourcing $file: $found"}
            continue
        }
        lassign $found packages commands
        if {$verbose} {
            tclLog "successful sourcing of $file"
            if {$lazy} {tclLog "commands provided were $commands"}
            tclLog "packages provided were $packages"
        }
        if {[llength $packages] > 1} {tclLog "warning: \"$file\" provides more than one package ($packages)"}
        if {!$lazy} {set commands {}}
        foreach package $packages {dict lappend sources $package -source [list $file $commands]}
        if {$verbose} {tclLog "processed $file"}
    }

    set channel [open [file join $dir pkgIndex.tcl] w]
    try {
        puts $channel "# Tcl package index file, version 1.1"
        puts $channel "# Made by pkg_mkIndex. When this file is sourced, \$dir is the folder that holds it.\n"
        foreach package [lsort [dict keys $sources]] {
            lassign $package name version
            puts $channel [::tcl::Pkg::Create -name $name -version $version {*}[dict get $sources $package]]
        }
    } finally {
        close $channel
    }
}

# Provides a package, and leaves its files to be loaded when one of their commands is first called.
proc tclPkgSetup {dir pkg version files} {
    global auto_index
    package provide $pkg $version
    foreach item $files {
        lassign $item file loader commands
        set script [list $loader [file join $dir $file]]
        if {$loader eq "load"} {lappend script $pkg}
        foreach command $commands {set auto_index($command) $script}
    }
}
