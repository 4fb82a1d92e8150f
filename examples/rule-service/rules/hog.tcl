# A bad rule: it allocates without end.
proc handle {request} {
    while 1 {
        lappend hoard [string repeat [incr count] 1000]
    }
}
