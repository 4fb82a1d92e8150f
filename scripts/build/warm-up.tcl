# Runs once at build time, so that the code cache holds the parts of the engine that most scripts use.
proc sum {limit} {
    set total 0
    for {set i 0} {$i < $limit} {incr i} {
        if {$i % 2 == 0} {set total [expr {$total + $i}]}
    }
    return $total
}
sum 1000
catch {error failed} message
