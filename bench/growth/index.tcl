# Patterns whose time must grow in proportion to their size. `index.tcl TOPIC NAME SIZE` runs one, and
# `index.tcl` lists them: the topic, the name, the smaller size, and whether memory must stay flat.
# Each returns its size, worked out from what it built, so that a wrong result is noticed.
# A run loads one topic, since tclvm has V8 inline less for a large program, and that hides some faults.
proc pattern {name size body {memory grows}} {
    dict set ::patterns $name [list $size $memory $body]
}
proc peek {value} {return}
proc numbers {n} {
    set list {}
    for {set i 0} {$i < $n} {incr i} {lappend list $i}
    return $list
}
proc pairs {n} {
    set table {}
    for {set i 0} {$i < $n} {incr i} {dict set table k$i $i}
    return $table
}

proc patternsOf {topic} {
    set ::patterns {}
    source [file join $::folder $topic.tcl]
    return $::patterns
}

set folder [file dirname [info script]]
if {$argc == 0} {
    foreach topic {writes collections texts lifetimes} {
        dict for {name details} [patternsOf $topic] {puts [join [list $topic $name {*}[lrange $details 0 1]] \t]}
    }
} else {
    lassign $argv topic name size
    puts [apply [list n [lindex [dict get [patternsOf $topic] $name] 2]] $size]
}
