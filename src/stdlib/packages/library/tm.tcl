# Modules: packages that are one file each, found by their names.

namespace eval ::tcl::tm {
    variable paths {}
    namespace export path
    namespace ensemble create -command path -subcommands {add remove list}
}

proc ::tcl::tm::add {args} {
    variable paths
    set updated $paths
    foreach path $args {
        if {$path in $updated} continue
        foreach known $updated {
            if {[string first $path/ $known] == 0} {
                return -code error "$path is ancestor of existing module path $known."
            }
            if {[string first $known/ $path] == 0} {
                return -code error "$path is subdirectory of existing module path $known."
            }
        }
        set updated [linsert $updated 0 $path]
    }
    set paths $updated
    return
}

proc ::tcl::tm::remove {args} {
    variable paths
    foreach path $args {set paths [lsearch -all -inline -not -exact $paths $path]}
}

proc ::tcl::tm::list {} {
    variable paths
    return $paths
}

proc ::tcl::tm::roots {paths} {
    foreach root $paths {
        foreach folder {8.6 8.5 8.4 8.3 8.2 8.1 8.0 site-tcl} {
            set path [file join $root tcl8 $folder]
            if {![interp issafe]} {set path [file normalize $path]}
            add $path
        }
    }
}

proc ::tcl::tm::Defaults {} {
    global env tcl_pkgPath
    if {[info exists tcl_pkgPath]} {
        # Each folder on the path costs every search a look at the disk.
        foreach root [lreverse $tcl_pkgPath] {
            if {[file isdirectory $root/tcl8]} {roots [::list $root]}
        }
    }
    foreach minor {6 5 4 3 2 1 0} {
        foreach name [::list TCL8.${minor}_TM_PATH TCL8_${minor}_TM_PATH] {
            if {[info exists env($name)]} {add {*}[split $env($name) :]}
        }
    }
}

# Offers the modules beside the one asked for. If none will do, hands over to the original handler.
proc ::tcl::tm::UnknownHandler {original name args} {
    variable paths
    set found 0
    set stem [string map {:: /} $name]
    set folder [string range $stem 0 [string last / $stem]]
    foreach path $paths {
        if {[catch {glob -nocomplain -directory $path/$folder *.tm} files]} continue
        foreach file $files {
            set module [string map {/ ::} $folder][string range $file [string last / $file]+1 end]
            if {![regexp {^([_[:alpha:]][:_[:alnum:]]*)-(\d.*)\.tm$} $module -> package version]} continue
            if {[catch {package ifneeded $package $version} script]} continue
            if {$script eq ""} {
                package ifneeded $package $version \
                    "[::list package provide $package $version];[::list source -encoding utf-8 [file join $file]]"
            }
            if {$package eq $name && ([llength $args] == 0 || [package vsatisfies $version {*}$args])} {set found 1}
        }
    }
    if {!$found && [llength $original] > 0} {uplevel 1 $original [::list $name {*}$args]}
}

if {![interp issafe]} ::tcl::tm::Defaults
