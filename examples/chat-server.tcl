# A chat server with a coroutine for each connection: tclvm examples/chat-server.tcl ?port?
#
# A client sends lines. "who" is answered with the number of clients, "all TEXT" goes to everyone, and "bye" hangs up.

set clients {}

# Gives way to the event loop until a whole line has come. Returns false at the end of the input.
proc nextLine {client lineName} {
    upvar 1 $lineName line
    while {[gets $client line] < 0} {
        if {[eof $client]} {return false}
        yield
    }
    return true
}

proc serve {client} {
    global clients
    fconfigure $client -blocking 0 -buffering line -translation {auto lf} -encoding utf-8
    fileevent $client readable [info coroutine]
    dict set clients $client {}
    try {
        while {[nextLine $client line]} {
            switch -glob -- $line {
                who {puts $client [dict size $clients]}
                "all *" {
                    # A client that has gone is noticed by its own coroutine.
                    foreach other [dict keys $clients] {catch {puts $other [string range $line 4 end]}}
                }
                bye break
                default {puts $client "say who, all TEXT or bye"}
            }
        }
    } trap POSIX {} {
    } finally {
        dict unset clients $client
        catch {close $client}
    }
}

proc accept {client address port} {
    coroutine serve-$client serve $client
}

set server [socket -server accept -myaddr 127.0.0.1 [expr {$argc > 0 ? [lindex $argv 0] : 0}]]
puts "listening on [lindex [fconfigure $server -sockname] 2]"
flush stdout
vwait forever
