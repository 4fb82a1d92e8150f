# Finding a package among the bundled ones, or else through the pkgIndex.tcl files on auto_path.

proc tclPkgUnknown {name args} {
    global auto_path
    if {[::tcl::OfferBundled $name {*}$args] || ![info exists auto_path]} return
    set searched {}
    set sourced {}
    set known {}
    set waiting {}
    # Later folders go first, so that earlier ones have the last word. An index may add folders.
    while 1 {
        if {$auto_path ne $known} {set waiting [set known $auto_path]}
        if {[llength $waiting] == 0} return
        set folder [lindex $waiting end]
        set waiting [lrange $waiting 0 end-1]
        if {[dict exists $searched $folder]} continue
        dict set searched $folder {}
        if {[::tcl::ReadIndexes $folder sourced]} continue
        if {[catch {glob -nocomplain -directory $folder -join * pkgIndex.tcl} indexes]} {set indexes {}}
        set own [string trimright $folder /]/pkgIndex.tcl
        if {[interp issafe] || (![catch {file exists $own} exists] && $exists)} {lappend indexes $own}
        foreach file $indexes {
            if {[dict exists $sourced $file]} continue
            dict set sourced $file {}
            ::tcl::SourcePackageIndex $file [file dirname $file]
        }
    }
}

# An index expects to run in the global namespace, and to see dir, auto_path and env.
proc ::tcl::SourcePackageIndex {file dir} {
    try {
        apply {{file dir} {global auto_path env; source $file}} $file $dir
    } trap {POSIX EACCES} {} {
    } trap {POSIX ENOENT} {} {
    } on error message {
        tclLog "error reading package index file $file: $message"
    }
}
