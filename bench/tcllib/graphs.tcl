# Containers made of namespaces and arrays: a graph, and the algorithms over it.
foreach name {struct::graph struct::graph::op} {package require $name}

set size 1100
struct::graph roads
for {set i 0} {$i < $size} {incr i} {roads node insert n$i}
for {set i 0} {$i < $size} {incr i} {
    foreach step {1 7 31} {
        set arc [roads arc insert n$i n[expr {($i * 3 + $step) % $size}]]
        roads arc setweight $arc [expr {($i * $step) % 19 + 1}]
    }
}
foreach start {n0 n100 n200} {
    set distances [struct::graph::op::dijkstra roads $start -outputformat distances]
    puts [tcl::mathop::+ {*}[dict values $distances]]
}
puts [llength [struct::graph::op::connectedComponents roads]]
puts [tcl::mathop::+ {*}[lmap arc [struct::graph::op::kruskal roads] {roads arc getweight $arc}]]
