# Lists as queues and stacks.
foreach {name take} {
    {lrange off the front} {set list [lrange $list 1 end]}
    {lrange off the end} {set list [lrange $list 0 end-1]}
    {lreplace off the front} {set list [lreplace $list 0 0]}
    {lreplace off the end} {set list [lreplace $list end end]}
    {lassign off the front} {set list [lassign $list first]}
} {
    pattern $name 100000 [string map [list TAKE $take] {
        set list [numbers $n]
        for {set taken 0} {[llength $list] > 0} {incr taken} {TAKE}
        return $taken
    }]
}
pattern {linsert at the end} 100000 {
    set list {}
    for {set i 0} {$i < $n} {incr i} {set list [linsert $list end $i]}
    llength $list
}
pattern {a list as a set} 50000 {
    set seen {}
    for {set i 0} {$i < $n} {incr i} {if {"item$i" ni $seen} {lappend seen item$i}}
    llength $seen
}
pattern {a list as a set, with lsearch} 50000 {
    set seen {}
    for {set i 0} {$i < $n} {incr i} {
        if {[lsearch $seen item$i] < 0 && [lsearch -exact $seen $i] < 0} {lappend seen item$i}
    }
    llength $seen
}
pattern {a list compared with nothing} 100000 {
    set list {}
    for {set i 0} {$i < $n} {incr i} {
        lappend list $i
        if {{} != $list && $list ne [list] && [string compare $list {}]} {incr total}
        set same [expr {$i > 0 ? $list : {}}]
    }
    return $total
}

# Idioms that tclsh does in place.
foreach {name turn} {
    {lreplace $l[set l {}]} {lappend l $i $i; set l [lreplace $l[set l {}] end end]}
    {list {*}$l $x} {set l [list {*}$l $i]}
    {concat $l $text} {set l [concat $l " w$i "]}
    {concat $l [list $x]} {set l [concat $l [list $i]]}
} {
    pattern $name 200000 [string map [list TURN $turn] {
        set l {}
        for {set i 0} {$i < $n} {incr i} {TURN}
        llength $l
    }]
}
pattern {dict as a queue} 50000 {
    set queue [pairs $n]
    while {[dict size $queue] > 0} {
        dict for {key value} $queue break
        dict unset queue $key
        incr taken
    }
    return $taken
}
foreach {name add remove} {
    dict {dict set table $key 1} {dict unset table $key}
    array {set table($key) 1} {unset table($key)}
    namespace {proc $key {} {}} {rename $key {}}
} {
    pattern "one name in and out of a large $name" 20000 [string map [list ADD $add REMOVE $remove] {
        for {set i 0} {$i < $n} {incr i} {set key key$i; ADD}
        set key busy
        for {set i 0} {$i < $n} {incr i} {ADD; REMOVE}
        return $i
    }]
}
pattern {writing to a full pipe} 20000 {
    lassign [chan pipe] reader writer
    fconfigure $writer -blocking 0 -buffering none
    for {set i 0} {$i < $n} {incr i} {puts $writer "a line that nobody reads"}
    close $reader
    catch {close $writer}
    return $i
}
