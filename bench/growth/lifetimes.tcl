# Things that come and go.
foreach {name turn} {
    {ever-new scripts} {eval "set x \[expr {$i - $i + 1}\]"}
    {ever-new keys} {foreach turn {1 2 3 4 5 6 7 8 9 10} {set seen($i,x) 1}; set x $seen($i,x); unset seen($i,x)}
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
