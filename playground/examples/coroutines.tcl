# A generator of integers of any size, and a clock driven by events.
coroutine fibonacci apply {{} {
    lassign {0 1} a b
    while true {
        yield $a
        lassign [list $b [expr {$a + $b}]] a b
    }
}}
for {set n 1} {$n < 200} {incr n} fibonacci
puts "Fibonacci number 200 is [fibonacci]"

coroutine countdown apply {{} {
    foreach left {3 2 1} {
        puts $left
        after 300 [info coroutine]
        yield
    }
    set ::done true
}}
vwait done
puts "Lift-off"
