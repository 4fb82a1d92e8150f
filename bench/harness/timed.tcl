# Runs the script named by the first argument, and reports on standard error how many microseconds it
# took and, where the system tells, the most kilobytes that the process has held.
apply {{script} {
    set ::argv [lrange $::argv 1 end]
    incr ::argc -1
    set start [clock microseconds]
    uplevel #0 [list source $script]
    flush stdout
    set elapsed [expr {[clock microseconds] - $start}]
    set peak NaN
    catch {regexp {VmHWM:[^0-9]*([0-9]+)} [read [open /proc/self/status]] -> peak}
    puts stderr "measured $elapsed $peak"
}} [lindex $argv 0]
