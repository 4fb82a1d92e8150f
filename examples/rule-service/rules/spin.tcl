# A bad rule: it never ends, and tries to shrug off being stopped.
proc handle {request} {
    while 1 {
        catch {while 1 {}}
    }
}
