# msgcat's translations, and looking them up.

namespace eval ::msgcat {
  namespace export mc mcexists mcload mclocale mcmax mcmset mcpreferences mcset mcunknown mcflset mcflmset \
    mcloadedlocales mcforgetpackage mcpackageconfig mcpackagelocale

  # By namespace, then by locale, then by source string. The clock command reads its own part directly.
  variable Msgs {}

  # The namespace of whoever called the public command.
  proc Caller {} {uplevel 2 {::namespace current}}

  # The dict keys of the best translation, or nothing.
  proc Find {namespace locales src inherits} {
    variable Msgs
    while {$namespace ne {}} {
      foreach locale $locales {
        if {[dict exists $Msgs $namespace $locale $src]} {return [list $namespace $locale $src]}
      }
      if {!$inherits} return
      set namespace [namespace parent $namespace]
    }
  }

  proc mc {src args} {
    variable Msgs
    variable Packages
    set namespace [Caller]
    set locales [Preferences $namespace]
    set keys [Find $namespace $locales $src 1]
    if {[llength $keys]} {return [Fill [dict get $Msgs {*}$keys] $args]}
    set question [list [lindex $locales 0] $src {*}$args]
    if {![dict exists $Packages $namespace unknowncmd]} {return [uplevel 1 [list ::msgcat::mcunknown {*}$question]]}
    set handler [dict get $Packages $namespace unknowncmd]
    if {$handler eq {}} {return [Fill $src $args]}
    namespace inscope $namespace $handler {*}$question
  }

  proc Fill {text values} {
    if {[llength $values]} {format $text {*}$values} else {return $text}
  }

  proc mcunknown {locale src args} {Fill $src $args}

  proc mcmax {args} {
    set longest 0
    foreach src $args {
      set longest [expr {max($longest, [string length [uplevel 1 [list ::msgcat::mc $src]]])}]
    }
    return $longest
  }

  proc mcexists {args} {
    if {[llength $args] == 0} {
      return -code error "wrong # args: should be \"[lindex [info level 0] 0] ?-exactnamespace? ?-exactlocale? src\""
    }
    set options [lrange $args 0 end-1]
    foreach option $options {
      if {$option ni {-exactnamespace -exactlocale}} {return -code error "unknown option \"$option\""}
    }
    set namespace [Caller]
    set locales [lrange [Preferences $namespace] 0 [expr {"-exactlocale" in $options ? 0 : "end"}]]
    expr {[Find $namespace $locales [lindex $args end] [expr {"-exactnamespace" ni $options}]] ne {}}
  }

  proc Store {namespace locale pairs} {
    variable Msgs
    foreach {src dest} $pairs {dict set Msgs $namespace [string tolower $locale] $src $dest}
    expr {[llength $pairs] / 2}
  }

  proc mcset {locale src {dest {}}} {
    if {[llength [info level 0]] == 3} {set dest $src}
    Store [Caller] $locale [list $src $dest]
    return $dest
  }

  proc mcmset {locale pairs} {
    if {[llength $pairs] % 2} {
      return -code error "bad translation list: should be \"[lindex [info level 0] 0] locale {src dest ...}\""
    }
    Store [Caller] $locale $pairs
  }

  proc FileLocale {} {
    variable FileLocale
    if {[info exists FileLocale]} {return $FileLocale}
    return -code error -level 2 "must only be used inside a message catalog loaded with ::msgcat::mcload"
  }

  proc mcflset {src {dest {}}} {tailcall ::msgcat::mcset [FileLocale] {*}[lrange [info level 0] 1 end]}
  proc mcflmset {pairs} {tailcall ::msgcat::mcmset [FileLocale] $pairs}
}
