# Sockets: opening them, keeping them alive, and running each exchange as a coroutine over one.

namespace eval ::http {
  # For each server with a persistent connection: its socket, and the tokens that want it, the current one first.
  variable socketmap
  array set socketmap {}
  variable Queues
  array set Queues {}

  proc Dispatch {token} {
    variable socketmap
    variable Queues
    upvar #0 $token state
    set server $state(socketinfo)
    if {$state(-keepalive) && [info exists socketmap($server)]} {
      lappend Queues($server) $token
      if {[llength $Queues($server)] == 1} {Start $token $socketmap($server) 1}
      return
    }
    set options [expr {[info exists state(-myaddr)] ? [list -myaddr $state(-myaddr)] : {}}]
    set sock [uplevel #0 $state(opener) [list -async {*}$options {*}$state(address)]]
    if {$state(-keepalive)} {
      set socketmap($server) $sock
      set Queues($server) [list $token]
    }
    Start $token $sock 0
  }

  proc Redispatch {token} {
    if {[catch {Dispatch $token} message options]} {Finish $token error [Failure $message $options]}
  }

  proc Start {token sock reusing} {
    upvar #0 $token state
    array set state [list sock $sock reusing $reusing]
    fconfigure $sock -blocking 0 -translation binary -buffering full
    fileevent $sock readable {}
    coroutine ${token}Exchange apply {{token} {
      try {
        Await $token writable
        Exchange $token
      } on error {message options} {
        list error [Failure $message $options]
      }
    } ::http} $token
  }

  # Sets the exchange aside until its socket is ready.
  proc Await {token event} {
    upvar #0 $token state
    fileevent $state(sock) $event [list ::http::Resume $token]
    set state(awaiting) 1
    yield
    unset state(awaiting)
    fileevent $state(sock) $event {}
  }

  # The exchange ends with the arguments for Finish, or with "retry".
  proc Resume {token} {
    set ending [${token}Exchange]
    if {$ending eq "retry"} {
      Release $token 0
      Redispatch $token
    } elseif {$ending ne {}} {
      Finish $token {*}$ending
    }
  }

  # Calls the script back in the middle of an exchange, which stops if the script resets it.
  proc CallBack {token option args} {
    upvar #0 $token state
    if {![info exists state($option)] || $state($option) eq {}} return
    set result [uplevel #0 $state($option) $args]
    if {![info exists state(state)] || $state(state) eq "complete"} {::error reset}
    return $result
  }

  # Takes the socket from a transaction, for the next in line or to be closed.
  proc Release {token sound} {
    variable socketmap
    variable Queues
    upvar #0 $token state
    if {[info exists state(awaiting)]} {rename ${token}Exchange {}}
    unset -nocomplain state(awaiting)
    set server $state(socketinfo)
    set waiting {}
    if {$state(-keepalive) && [info exists Queues($server)]} {
      set place [lsearch -exact $Queues($server) $token]
      if {$place < 0} return
      set waiting [set Queues($server) [lreplace $Queues($server) $place $place]]
      if {$place > 0} return
      if {$sound && $state(connection) eq "keep-alive"} {
        if {[llength $waiting]} {return [Start [lindex $waiting 0] $state(sock) 1]}
        # An idle connection becomes readable when the server closes it.
        return [fileevent $state(sock) readable [list ::http::Disconnect $server]]
      }
      Disconnect $server
    } elseif {[info exists state(sock)] && !($sound && $state(connection) eq "upgrade")} {
      Close $state(sock)
    }
    foreach next $waiting {
      if {[status $next] eq {}} {Redispatch $next}
    }
  }

  proc Disconnect {server} {
    variable socketmap
    Close $socketmap($server)
    unset socketmap($server) ::http::Queues($server)
  }

  proc Close {sock} {
    dict unset ::http::SocketErrors $sock
    catch {close $sock}
  }
}
