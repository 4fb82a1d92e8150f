# Runs once at build time, so that the code cache holds the parts of the engine that most scripts use.
# Whatever is added here is loaded by every run, so rarer commands are left to be compiled when needed.
namespace eval sample {
    variable seen
    proc total {limit {step 1} args} {
        set total 0
        for {set i 0} {$i < $limit} {incr i $step} {
            if {$i % 2 == 0 && $i ne ""} {set total [expr {$total + $i * 0.5}]}
        }
        return $total
    }
    proc words {textName} {
        variable seen
        upvar 1 $textName text
        set words {}
        foreach line [split $text \n] {
            if {![regexp {^\s*(\w+) (.*)$} $line -> word rest]} continue
            switch -- $word {
                proc {lappend words [string trim $rest]}
                default {dict incr counts $word}
            }
            append seen($word) [format "%s %d" [lindex $words end] [llength $words]]
        }
        return [join [lsort [list {*}$words [dict get $counts set]]]]
    }
}
proc sample::pair {a b} {list [expr {$a * 2.0 / ($b + 1)}] [string index abc $b]}
proc sample::table {count} {
    for {set i 0} {$i < $count} {incr i} {
        lassign [pair $i [expr {$i & 1}]] cell($i,0) letter
        dict set table key$i $letter
        foreach item [lrange [list $i $letter] 0 end-1] {lappend items $item}
    }
    return [llength $items]
}
proc sample::numbers {a b} {
    set grid [lrepeat 20 [list $a $b]]
    set copy $grid
    lset grid 1 0 [expr {$a * $b % 7 + ([lindex $copy 0 1] - $a < 0.5)}]
    set wide [expr {wide($a << 60 | ~$b ^ $a) + ($a << 55 >> $b & ~$a)}]
    format {%.2f %d} [expr {sqrt($a - 0.5)}] [expr {(($wide << 3 | $wide >> 7 & 0xff) + $a ^ ~$b) & 0xffffffff}]
}
sample::numbers 3 5
# What library code is made of.
proc sample::state {token data} {
    upvar #0 $token state
    variable ${token}::other
    set state(text) [string range $data 0 end-1]
    append state(text) [binary format ia2 7 $data]
    incr state(size) [string length $state(text)]
    binary scan $state(text) cu* bytes
    foreach {a b} $bytes {set word [expr {int(($a << 8 | ~$a ^ $a >> 1) & 0xffff) - -1}]}
    if {[string is integer -strict $word] && $state(size) > 0} {lset bytes 0 [string first a $data]}
    switch -glob -- $data {a* {dict set table a b $word}}
    try {regexp -all -inline {[[:alpha:]]{1,2}|(?:\d|x)+\.} $data} trap ANY {} {} finally {unset state}
    apply {{text} {subst -nocommands {$text\n}}} [string tolower [string repeat $data 2]]
}
namespace eval token {}
interp alias {} stateOf {} sample::state ::token
rename stateOf sample::stateOf
for {set turn 0} {$turn < 3000} {incr turn} {sample::stateOf abc}
# These run for long enough to be translated.
proc sample::steps {n} {expr {$n < 2 ? 1 : [steps [expr {$n - 1}]] + [steps [expr {$n - 2}]]}}
sample::steps 19
sample::total 3000
sample::table 3000
set channel [open [file join [file dirname [info script]] warm-up.tcl]]
set text [read $channel]
close $channel
catch {error failed} message
catch {eval "return -code error \[string toupper $message\]"}
foreach name {a b} value {1 2} {regsub {(.)} $name {\1 &} name}
puts [sample::words text]
# Most programs of any size start by searching for packages and defining things.
set auto_path [list [file dirname [file normalize [info script]]]]
catch {package require absent 1.0}
package ifneeded sample 1.0 {package provide sample 1.0}
package vsatisfies [package require sample 1] 1.0-
namespace eval sample {
    namespace export total
    namespace ensemble create
    array set options {-size 1}
    proc repeat {script} {while {[incr turns] < 2} {uplevel 1 $script}}
    repeat {eval [list set name [string map {- _} [lindex [array names options] 0]]]}
    if {[info exists name] && [llength [info commands total]]} {regsub -all {[_]+} $name {} name}
}
sample total 1
namespace import sample::total
lsearch -exact $auto_path [lsearch -all -inline -not {a b} a]
set dir [file dirname [info script]]
source [file join $dir pkgIndex.tcl]
# These are parts of their own, which only a script that uses them loads.
oo::class create sample::Base {variable size; constructor {} {set size 1}; method size {} {return $size}}
oo::class create sample::Derived {superclass sample::Base; method size {} {my variable size; self; next}}
set object [sample::Derived new]
$object size
$object destroy
coroutine sample::numbered apply {{} {yield; yield 1}}
sample::numbered
sample::numbered
trace add variable object write list
set object {}
