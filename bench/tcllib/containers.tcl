# Queues, stacks, sets, a matrix and functional list operations.
foreach name {queue stack prioqueue set list matrix} {package require struct::$name}

struct::queue waiting
struct::stack undo
struct::prioqueue urgent
set total 0
for {set i 0} {$i < 30000} {incr i} {
    waiting put $i
    undo push $i
    if {$i % 3 == 2} {incr total [expr {[waiting get] + [undo pop]}]}
    if {$i % 10 == 0} {urgent put job$i [expr {$i * 7919 % 10007}]}
}
puts "$total [waiting size] [undo size] [urgent get]"

set numbers [struct::list iota 20000]
set thirds [struct::list filterfor n $numbers {$n % 3 == 0}]
set squares [struct::list mapfor n $numbers {expr {$n * $n % 20011}}]
puts [struct::set size [struct::set intersect $thirds $squares]]
puts [struct::list fold $squares 0 tcl::mathop::+]
puts [llength [lindex [struct::list longestCommonSubsequence [lrange $thirds 0 2000] [lrange $squares 0 2000]] 0]]

struct::matrix table
table add columns 6
for {set i 0} {$i < 600} {incr i} {table add row [lrange $squares [expr {$i * 6 + 200}] [expr {$i * 6 + 205}]]}
table sort rows 2
puts [table get row 300]
