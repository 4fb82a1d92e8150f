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
