# The http package's settings, its URL schemes, and the encoding of queries.

namespace eval ::http {
  namespace export config formatQuery geturl quoteString register registerError reset unregister wait
  variable defaultCharset iso8859-1 defaultKeepalive 0 strict 1 SocketErrors {}
  variable urlTypes
  array set urlTypes {http {80 ::socket}}
  variable http
  array set http {
    -accept */* -pipeline 1 -postfresh 0 -proxyfilter http::ProxyRequired -proxyhost {} -proxyport {}
    -repost 0 -urlencoding utf-8 -zip 1
  }
  set http(-useragent) "Mozilla/5.0 ([expr {
    [interp issafe] ? "Windows; U; Windows NT 10.0" :
    "[string totitle $::tcl_platform(platform)]; U; $::tcl_platform(os) $::tcl_platform(osVersion)"
  }]) http/2.9.8 Tcl/[package provide Tcl]"

  proc config {args} {
    variable http
    set options [lsort [array names http -*]]
    if {[llength $args] == 0} {return [concat {*}[lmap option $options {list $option $http($option)}]]}
    foreach {option value} $args {
      if {$option ni $options} {return -code error "Unknown option $option, must be: [join $options {, }]"}
      if {[llength $args] == 1} {return $http($option)}
      set http($option) $value
    }
  }

  proc ProxyRequired {host} {
    variable http
    if {$http(-proxyhost) eq {}} return
    list $http(-proxyhost) [expr {$http(-proxyport) eq {} ? 8080 : $http(-proxyport)}]
  }

  proc register {proto port command} {
    set ::http::urlTypes([string tolower $proto]) [list $port $command]
  }

  proc unregister {proto} {
    variable urlTypes
    set scheme [string tolower $proto]
    if {![info exists urlTypes($scheme)]} {return -code error "unsupported url type \"$proto\""}
    return $urlTypes($scheme)[unset urlTypes($scheme)]
  }

  proc registerError {sock args} {
    variable SocketErrors
    foreach message $args {dict set SocketErrors $sock $message}
    if {[dict exists $SocketErrors $sock]} {dict get $SocketErrors $sock}
  }

  proc quoteString {string} {
    variable http
    variable Escapes
    if {![info exists Escapes]} {
      for {set code 0} {$code < 256} {incr code} {
        set character [format %c $code]
        if {![string match {[-._~a-zA-Z0-9]} $character]} {dict set Escapes $character [format %%%02X $code]}
      }
      dict set Escapes \n %0D%0A
    }
    if {$http(-urlencoding) ne {}} {
      set string [encoding convertto $http(-urlencoding) $string]
    } elseif {[regexp {[^\u0000-\u00ff]} $string wide]} {
      return -code error "can't encode \"$wide\" without a -urlencoding"
    }
    string map $Escapes $string
  }
  interp alias {} ::http::mapReply {} ::http::quoteString

  proc formatQuery {args} {
    if {[llength $args] % 2} {
      return -code error -errorcode [list HTTP BADARGCNT $args] "Incorrect number of arguments, must be an even number."
    }
    join [lmap {key value} $args {string cat [quoteString $key] = [quoteString $value]}] &
  }
}
