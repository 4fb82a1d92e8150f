oo::class create Account {
    variable balance
    constructor {} {
        set balance 0
    }
    method deposit {amount} {
        incr balance $amount
    }
}

oo::class create Audited {
    method deposit {amount} {
        puts "[self] gets $amount, and has [next $amount]"
    }
}

Account create savings
oo::objdefine savings mixin Audited
savings deposit 100
savings deposit 20
