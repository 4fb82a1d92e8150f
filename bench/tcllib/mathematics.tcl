# Floating-point and integer mathematics over nested lists.
foreach name {linearalgebra statistics calculus numtheory} {package require math::$name}

set size 140
set matrix {}
for {set row 0} {$row < $size} {incr row} {
    set cells {}
    for {set column 0} {$column < $size} {incr column} {
        lappend cells [expr {1.0 / (1 + abs($row - $column)) + ($row == $column)}]
    }
    lappend matrix $cells
}
set square [math::linearalgebra::matmul $matrix $matrix]
set solution [math::linearalgebra::solveGauss $square [math::linearalgebra::mkVector $size 1.0]]
puts [format %.8f [math::linearalgebra::norm $solution]]

for {set i 0} {$i < 120000} {incr i} {
    lappend xs [expr {$i / 100.0}]
    lappend ys [expr {3 + $i / 50.0 + sin($i)}]
}
puts [format {%.4f %.4f} {*}[math::statistics::linear-model $xs $ys]]
puts [format {%.4f %.4f} [math::statistics::stdev $ys] [math::statistics::median $ys]]

proc spring {time state} {list [lindex $state 1] [expr {-[lindex $state 0] - 0.01 * [lindex $state 1]}]}
set state {1.0 0.0}
for {set i 0} {$i < 40000} {incr i} {set state [math::calculus::rungeKuttaStep [expr {$i * 0.01}] 0.01 $state spring]}
puts [format %.6f [lindex $state 0]]

puts [lindex [math::numtheory::firstNprimes 1500] end]
