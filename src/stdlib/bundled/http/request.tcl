# Writing an HTTP request.

namespace eval ::http {
  # The values of a header, in order.
  proc HeaderValues {headers name} {
    lmap {key value} $headers {
      if {![string equal -nocase $key $name]} continue
      set value
    }
  }

  # Settles the method, the length of the query and whether the connection may be shared.
  proc PlanRequest {token} {
    upvar #0 $token state
    set state(method) [expr {$state(-validate) ? "HEAD" : "GET"}]
    if {[info exists state(-query)]} {set state(querylength) [string length $state(-query)]}
    if {[info exists state(-querychannel)]} {
      set source $state(-querychannel)
      fconfigure $source -blocking 1 -translation binary
      set state(querylength) [lindex [HeaderValues $state(-headers) Content-Length] end]
      if {$state(querylength) eq {}} {
        set start [tell $source]
        seek $source 0 end
        set state(querylength) [expr {[tell $source] - $start}]
        seek $source $start
      }
    }
    set state(posting) [expr {$state(querylength) > 0 || [info exists state(-querychannel)]}]
    if {$state(posting)} {set state(method) POST}
    if {[info exists state(-method)] && $state(-method) ne {}} {set state(method) $state(-method)}
    # A handler reads the socket itself, so the reply must be neither chunked nor compressed.
    if {[info exists state(-handler)]} {set state(-protocol) 1.0}
    if {
      $state(-protocol) < 1.1 || [llength [HeaderValues $state(-headers) Upgrade]] ||
      $state(method) eq "POST" && $::http::http(-postfresh)
    } {
      set state(-keepalive) 0
    }
  }

  # A header that the script gives takes the place of ours.
  proc RequestHead {token} {
    variable http
    upvar #0 $token state
    set before [list Host $state(authority) User-Agent $http(-useragent)]
    lappend before Connection [expr {$state(-keepalive) ? "keep-alive" : "close"}]
    set after [list Accept $http(-accept)]
    if {$http(-zip) && ![info exists state(-handler)]} {lappend after Accept-Encoding gzip,deflate,compress}
    if {$state(posting)} {lappend after Content-Type $state(-type) Content-Length $state(querylength)}
    foreach {name value} $state(-headers) {
      foreach own [dict keys [dict merge $before $after]] {
        if {![string equal -nocase $own $name]} continue
        dict unset before $own
        dict unset after $own
      }
    }
    set lines [list "$state(method) $state(path) HTTP/$state(-protocol)"]
    foreach {name value} [list {*}$before {*}$state(-headers) {*}$after] {
      lappend lines "[string map {{ } -} $name]: [string trim $value]"
    }
    return [join [lmap line $lines {string map {\n {} \r {}} $line}] \r\n]\r\n\r\n
  }

  proc SendRequest {token} {
    upvar #0 $token state
    set sock $state(sock)
    puts -nonewline $sock [RequestHead $token]
    set state(queryoffset) 0
    while {$state(queryoffset) < $state(querylength)} {
      set start $state(queryoffset)
      set size [expr {min($state(-queryblocksize), $state(querylength) - $start)}]
      if {[info exists state(-query)]} {
        set block [string range $state(-query) $start [expr {$start + $size - 1}]]
      } elseif {[set block [read $state(-querychannel) $size]] eq {}} {
        break
      }
      # A server may answer and hang up before it has read everything.
      if {[catch {puts -nonewline $sock $block; flush $sock} state(posterror)]} return
      unset state(posterror)
      incr state(queryoffset) [string length $block]
      CallBack $token -queryprogress $token $state(querylength) $state(queryoffset)
      Await $token writable
    }
    flush $sock
  }

  proc Exchange {token} {
    upvar #0 $token state
    set sock $state(sock)
    if {!$state(reusing)} {
      while {![catch {fconfigure $sock -connecting} connecting] && $connecting} {Await $token writable}
      if {![catch {fconfigure $sock -error} problem] && $problem ne {}} {::error "connect failed $problem"}
    }
    set state(state) header
    if {[catch {SendRequest $token; ReadHead $token} answered options]} {
      if {[registerError $sock] ne {}} {::error [registerError $sock]}
      if {!$state(reusing) && ![info exists state(posterror)]} {return -options $options $answered}
      set answered 0
    }
    if {$answered} {return [ReadBody $token]}
    # The server may have closed an idle connection just as the request set out.
    set repeatable [expr {$state(method) ne "POST" || $::http::http(-repost)}]
    set untouched [expr {$state(state) eq "header" && $state(http) eq {} && ![info exists state(-querychannel)]}]
    expr {$state(reusing) && $repeatable && $untouched ? "retry" : "eof"}
  }
}
