# An object system written in Tcl: types, options, delegation and many short-lived instances.
package require snit

snit::type ledger {
    variable entries {}
    method record {amount} {lappend entries $amount}
    method total {} {tcl::mathop::+ {*}$entries}
}
snit::type account {
    typevariable opened 0
    option -owner -default nobody
    option -limit -default 100 -type snit::integer
    component book
    delegate method total to book
    variable balance 0
    constructor {args} {
        install book using ledger %AUTO%
        $self configurelist $args
        incr opened
    }
    destructor {$book destroy}
    method deposit {amount} {
        $book record $amount
        incr balance $amount
    }
    method withdraw {amount} {
        if {$amount > $balance + [$self cget -limit]} {error "over the limit"}
        $self deposit [expr {-$amount}]
    }
    typemethod opened {} {return $opened}
}

set sum 0
set refused 0
for {set i 0} {$i < 2600} {incr i} {
    set each [account %AUTO% -owner user$i -limit [expr {$i % 50}]]
    for {set turn 0} {$turn < 40} {incr turn} {
        $each deposit $turn
        incr refused [catch {$each withdraw [expr {$turn * $i % 45}]}]
    }
    incr sum [$each total]
    $each destroy
}
puts "[account opened] $sum $refused"
