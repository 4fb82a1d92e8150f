# Patterns whose time must grow in proportion to their size. `growth.tcl NAME SIZE` runs one, and
# `growth.tcl` lists them: the name, the smaller size, and whether memory must stay flat.
# Each returns its size, worked out from what it built, so that a wrong result is noticed.
set patterns {}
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

# Writes to a value that is passed to a proc in between.
foreach {holder v} {variable value {array element} table(key)} {
    foreach {write body} {
        lappend {
            for {set i 0} {$i < $n} {incr i} {lappend V $i; peek $V}
            llength $V
        }
        lset {
            set V [lrepeat $n 0]
            for {set i 0} {$i < $n} {incr i} {lset V $i [expr {$i + 1}]; peek $V}
            lindex $V end
        }
        {dict set} {
            for {set i 0} {$i < $n} {incr i} {dict set V k$i $i; peek $V}
            dict size $V
        }
        {dict unset} {
            set V [pairs $n]
            for {set i 0} {$i < $n} {incr i} {dict unset V k$i; peek $V}
            expr {$n - [dict size $V]}
        }
        append {
            for {set i 0} {$i < $n} {incr i} {append V x; peek $V}
            string length $V
        }
    } {
        pattern "$write, $holder" 100000 [string map [list V $v] $body]
    }
}
pattern {lappend, nested in a dict} 100000 {
    for {set i 0} {$i < $n} {incr i} {dict lappend outer key $i; peek $outer}
    llength [dict get $outer key]
}
pattern {lset, nested in a list} 100000 {
    set outer [list [lrepeat $n 0]]
    for {set i 0} {$i < $n} {incr i} {lset outer 0 $i [expr {$i + 1}]; peek $outer}
    lindex $outer 0 end
}
pattern {lset, nested in a dict} 100000 {
    set outer [dict create key [lrepeat $n 0]]
    for {set i 0} {$i < $n} {incr i} {
        dict update outer key inner {lset inner $i [expr {$i + 1}]}
        peek $outer
    }
    lindex [dict get $outer key] end
}
pattern {dict set, nested in a dict} 100000 {
    for {set i 0} {$i < $n} {incr i} {dict set outer key k$i $i; peek $outer}
    dict size [dict get $outer key]
}
pattern {dict unset, nested in a dict} 100000 {
    set outer [dict create key [pairs $n]]
    for {set i 0} {$i < $n} {incr i} {dict unset outer key k$i; peek $outer}
    expr {$n - [dict size [dict get $outer key]]}
}
pattern {append, nested in a dict} 100000 {
    for {set i 0} {$i < $n} {incr i} {dict append outer key x; peek $outer}
    string length [dict get $outer key]
}

# Reads of a string that is still growing.
foreach {reader read} {
    {string index} {string index $text end}
    {string length} {string length $text}
    {string range} {string range $text end-3 end}
} {
    pattern "append and $reader" 200000 [string map [list READ $read] {
        for {set i 0} {$i < $n} {incr i} {append text x; set last [READ]}
        string length $text
    }]
}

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
pattern {string joined to itself} 200000 {
    set text {}
    set x x
    for {set i 0} {$i < $n} {incr i} {set text "$text$x"}
    string length $text
}
pattern {string joined to parentheses} 200000 {
    set text {}
    for {set i 0} {$i < $n} {incr i} {set text "$text f($i)"}
    regexp -all f $text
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

# Values that arrived as text.
pattern {lindex on text} 100000 {
    set text [string repeat {1 } $n]
    for {set i 0} {$i < $n} {incr i} {incr total [lindex $text $i]}
    return $total
}
pattern {dict get on text} 50000 {
    set text "[join [numbers $n] { 1 }] 1"
    for {set i 0} {$i < $n} {incr i} {incr total [dict get $text $i]}
    return $total
}

# Walks through a long text.
pattern {regexp -start} 50000 {
    set text [string repeat {word 123 } $n]
    for {set at 0} {[regexp -start $at -indices {\d+} $text span]} {incr found} {
        set at [expr {[lindex $span 1] + 1}]
    }
    return $found
}
pattern {string first} 200000 {
    set text [string repeat {word 123 } $n]
    for {set at 0} {[set at [string first 123 $text $at]] >= 0} {incr at} {incr found}
    return $found
}

# Idioms that tclsh does in place.
foreach {name turn} {
    {lreplace $l[set l {}]} {lappend l $i $i; set l [lreplace $l[set l {}] end end]}
    {list {*}$l $x} {set l [list {*}$l $i]}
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
pattern {lindex on many rows that arrived as text} 50000 {
    set cells [join [numbers [expr {$n / 500}]]]
    for {set row 0} {$row < 300} {incr row} {lappend lines "$row $cells"}
    set rows [split [join $lines \n] \n]
    for {set i 0} {$i < $n} {incr i} {incr total [lindex [lindex $rows [expr {$i % 300}]] 2]}
    return $total
}
pattern {splitting a long text again and again} 10000 {
    set text [string repeat "field,word " [expr {$n / 2}]]
    for {set i 0} {$i < 100} {incr i} {set fields [llength [split $text {, }]]}
    incr fields -1
}
pattern {reading a text that a hot proc has just converted} 20000 {
    proc vowels {text length} {
        set text [string tolower $text]
        set count 0
        for {set i 0} {$i < $length} {incr i} {if {[string index $text $i] eq "a"} {incr count}}
        return $count
    }
    for {set i 0} {$i < 200000} {incr i} {vowels Abc 3}
    vowels [string repeat A $n] $n
}
pattern {writing to a full pipe} 20000 {
    lassign [chan pipe] reader writer
    fconfigure $writer -blocking 0 -buffering none
    for {set i 0} {$i < $n} {incr i} {puts $writer "a line that nobody reads"}
    close $reader
    catch {close $writer}
    return $i
}
pattern {append and search the end} 100000 {
    for {set i 0} {$i < $n} {incr i} {
        append text "$i,"
        incr found [expr {[string match *, $text] && [string last , $text] > 0 && [string first 0 $text] == 0}]
    }
    return $found
}
pattern {append and compare} 100000 {
    for {set i 0} {$i < $n} {incr i} {
        append text "$i,"
        incr found [expr {[string compare $text 0] > 0 && ![string equal -nocase $text quit]}]
    }
    return $found
}
pattern {append and binary scan} 100000 {
    for {set i 0} {$i < $n} {incr i} {
        append buffer [binary format I $i]
        binary scan $buffer @[expr {4 * $i}]I last
    }
    incr last
}

# Things that come and go.
foreach {name turn} {
    {ever-new scripts} {eval "set x \[expr {$i - $i + 1}\]"}
    procs {proc p$i {} "return \[expr {$i - $i + 1}\]"; set x [p$i]; rename p$i {}}
    objects {set object [Thing new]; set x [$object one]; $object destroy}
    {objects that destroy themselves} {set x [[Thing new] end]}
    coroutines {coroutine c$i apply {{} {yield; return 1}}; set x [c$i]}
    namespaces {set x [namespace eval n$i {variable v 1; set v}]; namespace delete n$i}
} {
    pattern $name 40000 [string map [list TURN $turn] {
        oo::class create Thing {method one {} {return 1}; method end {} {my destroy; return 1}}
        for {set i 0} {$i < $n} {incr i} {TURN; incr total $x}
        return $total
    }] flat
}

if {$argc == 0} {
    dict for {name details} $patterns {puts [join [list $name {*}[lrange $details 0 1]] \t]}
} else {
    lassign $argv name size
    puts [apply [list n [lindex [dict get $patterns $name] 2]] $size]
}
