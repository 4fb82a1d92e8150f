# After a run, the JavaScript keeps these doubles unboxed.
proc escapeTime {re im limit} {
    set x 0.0
    set y 0.0
    for {set n 0} {$n < $limit} {incr n} {
        if {$x * $x + $y * $y > 4.0} break
        set next [expr {$x * $x - $y * $y + $re}]
        set y [expr {2.0 * $x * $y + $im}]
        set x $next
    }
    return $n
}

for {set row -10} {$row <= 10} {incr row} {
    set line ""
    for {set column -40} {$column < 14} {incr column} {
        set n [escapeTime [expr {$column / 20.0}] [expr {$row / 9.0}] 5000]
        append line [string index " .,:;=+*%#" [expr {min($n / 3, 9)}]]
    }
    puts $line
}
