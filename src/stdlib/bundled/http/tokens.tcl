# The life of a transaction as a script sees it. Its token is the name of an array.

namespace eval ::http {
  variable Count 0

  proc geturl {url args} {
    variable Count
    set token ::http::[incr Count]
    upvar #0 $token state
    array set state [list -keepalive $::http::defaultKeepalive -strict $::http::strict charset $::http::defaultCharset]
    array set state {
      -binary false -blocksize 8192 -headers {} -protocol 1.1 -queryblocksize 8192 -queryprogress {} -timeout 0
      -type application/x-www-form-urlencoded -validate 0 binary 0 body {} coding {} connection keep-alive
      currentsize 0 http {} meta {} querylength 0 queryoffset 0 state connecting status {} totalsize 0 type text/html
    }
    try {
      ReadOptions $token $args
      ReadUrl $token $url
      PlanRequest $token
      Dispatch $token
    } on error {message options} {
      unset state
      return -code error -errorcode [dict get $options -errorcode] $message
    }
    if {$state(-timeout) > 0} {set state(after) [after $state(-timeout) [list ::http::reset $token timeout]]}
    if {[info exists state(-command)] || [wait $token] ne "error" || ![info exists state(error)]} {return $token}
    lassign $state(error) message - code
    unset state
    return -code error -errorcode $code $message
  }

  proc ReadOptions {token words} {
    upvar #0 $token state
    set kinds {
      -binary boolean -blocksize integer -channel {} -command {} -handler {} -headers list -keepalive boolean
      -method {} -myaddr {} -progress {} -protocol {} -query {} -queryblocksize integer -querychannel {}
      -queryprogress {} -strict boolean -timeout integer -type {} -validate boolean
    }
    foreach {option value} $words {
      if {![dict exists $kinds $option]} {::error "Unknown option $option, can be: [join [dict keys $kinds] {, }]"}
      set kind [dict get $kinds $option]
      if {$kind ne {} && ![string is $kind -strict $value]} {::error "Bad value for $option ($value), must be $kind"}
      if {$kind eq "list" && [llength $value] % 2} {
        ::error "Bad value for $option ($value), number of list elements must be even"
      }
      if {[string match *blocksize $option] && $value < 1} {::error "Bad value for $option ($value), must be positive"}
      set state($option) $value
    }
    if {[info exists state(-query)] && [info exists state(-querychannel)]} {
      ::error "Can't combine -query and -querychannel options!"
    }
  }

  proc CheckUrlPart {noun text extra} {
    if {![regexp "^(?:\[-\\w.~!$&'()*+,;=:$extra\]|%\[0-9a-fA-F\]{2})*$" $text]} {
      if {[regexp {%(?![0-9a-fA-F]{2})..} $text bad]} {::error "Illegal encoding character usage \"$bad\" in URL $noun"}
      ::error "Illegal characters in URL $noun"
    }
  }

  proc ReadUrl {token url} {
    variable urlTypes
    upvar #0 $token state
    regexp {^(?:(\w+):(?!\d))?(?://)?(.*)$} $url - scheme rest
    if {![regexp {^(?:([^@/#?]+)@)?(\[[^/#?\]]+\]|[^/:#?]+)(?::(\d*))?([/?][^#]*)?(?:#.*)?$} \
        $rest - user host port path]} {
      ::error "Missing host part: $url"
    }
    if {$port ne {} && [set port [scan $port %lld]] > 65535} {::error "Invalid port number: $port"}
    if {[string index $path 0] ne "/"} {set path /$path}
    if {$state(-strict)} {
      CheckUrlPart user $user {}
      CheckUrlPart path $path @/?
    }
    if {$scheme eq {}} {set scheme http}
    if {![info exists urlTypes([string tolower $scheme])]} {::error "Unsupported URL type \"$scheme\""}
    lassign $urlTypes([string tolower $scheme]) usualPort state(opener)
    set state(url) $scheme://[expr {$user eq {} ? "" : "$user@"}]$host[expr {$port eq {} ? "" : ":$port"}]$path
    if {$port eq {}} {set port $usualPort}
    set state(authority) $host[expr {$port == $usualPort ? "" : ":$port"}]
    set state(host) [set host [string trim $host {[]}]]
    set state(path) $path
    set state(address) [list $host $port]
    if {![catch {{*}$::http::http(-proxyfilter) $host} proxy] && [lindex $proxy 0] ne {}} {
      set state(address) [lrange $proxy 0 1]
      set state(path) $state(url)
    }
    set state(socketinfo) [join $state(address) :]
  }

  # Ends a transaction, however far it has come, and tells the script.
  proc Finish {token status {failure {}}} {
    upvar #0 $token state
    if {![info exists state(state)] || $state(state) eq "complete"} return
    set state(state) complete
    if {[info exists state(after)]} {after cancel $state(after)}
    unset -nocomplain state(after)
    Release $token [expr {$status eq "ok"}]
    if {$failure ne {}} {set state(error) $failure}
    set state(status) $status
    if {![info exists state(-command)]} return
    if {[catch {uplevel #0 $state(-command) [list $token]} message options] == 1 && $status ne "error"} {
      if {[info exists state]} {array set state [list error [Failure $message $options] status error]}
    }
  }

  proc Failure {message options} {
    list $message [dict get $options -errorinfo] [dict get $options -errorcode]
  }

  proc reset {token {why reset}} {
    upvar #0 $token state
    if {[info exists state(state)] && $state(state) eq "complete"} {set state(status) $why}
    Finish $token $why
  }

  proc cleanup {token} {
    upvar #0 $token state
    if {![array exists state]} return
    unset -nocomplain state(-command)
    Finish $token reset
    unset state
  }

  proc wait {token} {
    upvar #0 $token state
    while {[info exists state(status)] && $state(status) eq {}} {vwait ${token}(status)}
    status $token
  }

  proc status {token} {
    upvar #0 $token state
    expr {[info exists state(status)] ? $state(status) : "error"}
  }

  proc error {token} {
    upvar #0 $token state
    if {[info exists state(error)]} {return $state(error)}
  }

  proc ncode {token} {
    if {[regexp {\d{3}} [code $token] number]} {return $number}
    code $token
  }

  proc code {token} {set ${token}(http)}
  proc data {token} {set ${token}(body)}
  proc meta {token} {set ${token}(meta)}
  proc size {token} {set ${token}(currentsize)}
}
