# Reading an HTTP reply.

namespace eval ::http {
  # Gives 0 at the end of the stream.
  proc ReadLine {token lineName} {
    upvar #0 $token state
    upvar 1 $lineName line
    while {[gets $state(sock) line] < 0} {
      if {[eof $state(sock)]} {return 0}
      Await $token readable
    }
    set line [string trimright $line \r]
    return 1
  }

  proc ReadHeaders {token} {
    upvar #0 $token state
    while {[ReadLine $token line]} {
      if {$line eq {}} {return 1}
      if {[string is space [string index $line 0]] && [llength $state(meta)]} {
        lset state(meta) end "[lindex $state(meta) end] [string trim $line]"
      } elseif {[regexp {^([^:]+):(.*)$} $line - name value]} {
        lappend state(meta) $name [string trim $value]
      }
    }
    return 0
  }

  # Tells whether a whole head came. Interim replies such as "100 Continue" are passed over.
  proc ReadHead {token} {
    upvar #0 $token state
    while {$state(http) eq {} || [string match 1?? [ncode $token]] && [ncode $token] != 101} {
      if {![ReadLine $token line]} {return 0}
      array set state [list http $line meta {}]
      if {$line ne {} && ![ReadHeaders $token]} {return 0}
    }
    foreach {key name} {type Content-Type coding Content-Encoding transfer Transfer-Encoding length Content-Length} {
      foreach state($key) [HeaderValues $state(meta) $name] {}
    }
    if {[info exists state(length)]} {
      if {![regexp {^\d+$} $state(length)]} {::error "invalid Content-Length \"$state(length)\""}
      set state(totalsize) [scan $state(length) %lld]
    }
    set state(type) [string tolower $state(type)]
    regexp {charset\s*=\s*"?([^\s";]+)} $state(type) - state(charset)
    set textual [regexp {^(text/|application/([^;]*\+)?xml|application/json|[^;]*\+xml)} $state(type)]
    set state(binary) [expr {$state(-binary) || !$textual}]
    set closing [regexp -nocase {\mclose\M} [HeaderValues $state(meta) Connection]]
    if {$closing || [string match HTTP/1.0* $state(http)]} {set state(connection) close}
    if {[ncode $token] == 101} {set state(connection) upgrade}
    return 1
  }

  # Gives the transaction's status.
  proc ReadBody {token} {
    upvar #0 $token state
    set state(state) body
    if {$state(method) eq "HEAD" || [ncode $token] in {101 204 304}} {return ok}
    if {[info exists state(-channel)] && $state(binary)} {fconfigure $state(-channel) -translation binary}
    if {[info exists state(-handler)]} {return [RunHandler $token]}
    set whole 1
    if {[info exists state(transfer)] && [string match -nocase *chunked $state(transfer)]} {
      ReadChunks $token
    } elseif {[info exists state(length)]} {
      set whole [ReadBytes $token $state(totalsize)]
    } else {
      set state(connection) close
      ReadBytes $token Inf
    }
    if {$whole || ![IsCompressed $token]} {Decode $token}
    expr {$whole ? "ok" : "eof"}
  }

  proc RunHandler {token} {
    upvar #0 $token state
    set sock $state(sock)
    if {!$state(binary)} {fconfigure $sock -translation auto}
    while {![info exists state(length)] || $state(currentsize) < $state(totalsize)} {
      if {[eof $sock]} {return [expr {[info exists state(length)] && $state(binary) ? "eof" : "ok"}]}
      Await $token readable
      set count [CallBack $token -handler $sock $token]
      if {![string is entier -strict $count]} {
        ::error "the -handler command for http::geturl must return an integer (the number of bytes read)"
      }
      incr state(currentsize) $count
      CallBack $token -progress $token $state(totalsize) $state(currentsize)
    }
    return ok
  }

  proc ReadChunks {token} {
    while {[ReadLine $token line] && [regexp {^\s*([[:xdigit:]]+)} $line - digits]} {
      if {[set size [scan $digits %llx]] == 0} {
        while {[ReadLine $token trailer] && $trailer ne {}} {}
        return
      }
      if {![ReadBytes $token $size] || ![ReadLine $token line]} break
    }
    ::error "error in chunked encoding - fetch terminated"
  }

  # Tells whether they all came.
  proc ReadBytes {token count} {
    upvar #0 $token state
    set sock $state(sock)
    set straightOut [expr {[info exists state(-channel)] && ![IsCompressed $token]}]
    while {$count > 0} {
      if {[eof $sock]} {return 0}
      # Waiting even when bytes are ready lets a time-out interrupt an endless reply.
      Await $token readable
      set block [read $sock [expr {min($count, $state(-blocksize))}]]
      set size [string length $block]
      if {$size == 0} continue
      if {$straightOut} {puts -nonewline $state(-channel) $block} else {append state(body) $block}
      set count [expr {$count - $size}]
      incr state(currentsize) $size
      CallBack $token -progress $token $state(totalsize) $state(currentsize)
    }
    return 1
  }

  proc IsCompressed {token} {
    expr {[string tolower [set ${token}(coding)]] ni {{} identity}}
  }

  # Undoes the compression and, for text, the character set and the line endings.
  proc Decode {token} {
    upvar #0 $token state
    set body $state(body)
    foreach coding [lreverse [split [string tolower $state(coding)] ,]] {
      if {$body eq {}} break
      switch -- [string trim $coding] {
        gzip - x-gzip {set body [zlib gunzip $body]}
        compress - x-compress {set body [zlib decompress $body]}
        deflate {if {[catch {set body [zlib decompress $body]}]} {set body [zlib inflate $body]}}
        identity {}
        default {::error "content-encoding \"[string trim $coding]\" not implemented"}
      }
    }
    if {[info exists state(-channel)]} {
      puts -nonewline $state(-channel) $body
      set body {}
    } elseif {!$state(binary)} {
      set encoding [EncodingOf $state(charset)]
      if {$encoding ne {}} {set body [encoding convertfrom $encoding $body]}
      set body [string map {\r\n \n \r \n} $body]
    }
    set state(body) $body
  }

  proc EncodingOf {charset} {
    set name [string map {
      iso-8859- iso8859- iso-2022- iso2022- windows- cp shift_jis shiftjis shift-jis shiftjis us-ascii ascii
      latin1 iso8859-1 latin-1 iso8859-1 utf8 utf-8
    } [string tolower $charset]]
    if {$name in [encoding names]} {return $name}
  }

  package provide http 2.9.8
}
