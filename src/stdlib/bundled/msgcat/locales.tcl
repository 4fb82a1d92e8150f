# msgcat's locales: the global one, those of single packages, and loading the catalogues that they need.

namespace eval ::msgcat {
  # The options of each package, by namespace. One with a locale of its own also has "locales" and "loaded".
  variable Packages {}
  variable Locales {} Loaded {}

  # From the most specific to the root: en_us gives {en_us en {}}.
  proc Fallbacks {locale} {
    set locales {}
    set locale [string tolower $locale]
    while {$locale ne {}} {
      lappend locales $locale
      set locale [string trimright [string range $locale 0 [string last _ $locale]] _]
    }
    lappend locales {}
  }

  proc Setting {namespace key default} {
    variable Packages
    if {[dict exists $Packages $namespace $key]} {dict get $Packages $namespace $key} else {return $default}
  }
  proc Preferences {namespace} {Setting $namespace locales $::msgcat::Locales}
  proc LoadedFor {namespace} {Setting $namespace loaded $::msgcat::Loaded}

  proc Without {items unwanted} {
    lmap item $items {if {$item in $unwanted} continue; set item}
  }

  # The packages that follow the global locale.
  proc Followers {} {
    variable Packages
    lmap namespace [dict keys $Packages] {if {[dict exists $Packages $namespace locales]} continue; set namespace}
  }

  proc Notify {namespace option locales} {
    set callback [Setting $namespace $option {}]
    if {$callback eq {} || ![namespace exists $namespace]} return
    if {[catch {namespace inscope $namespace $callback {*}$locales} message options] == 1} {
      after idle [list {*}[interp bgerror {}] $message $options]
    }
  }

  # Returns the number of files read.
  proc Load {namespace locales} {
    variable FileLocale
    if {[llength $locales] == 0} {return 0}
    Notify $namespace loadcmd $locales
    set count 0
    set folder [Setting $namespace mcfolder {}]
    if {$folder eq {} || ![namespace exists $namespace]} {return 0}
    set outer [expr {[info exists FileLocale] ? [list $FileLocale] : {}}]
    try {
      foreach locale $locales {
        set file [file join $folder [expr {$locale eq {} ? "ROOT" : $locale}].msg]
        if {![file exists $file]} continue
        incr count
        set FileLocale $locale
        namespace inscope $namespace ::source -encoding utf-8 $file
      }
    } finally {
      unset -nocomplain FileLocale
      foreach FileLocale $outer {}
    }
    return $count
  }

  proc Drop {namespace kept} {
    variable Msgs
    if {![dict exists $Msgs $namespace]} return
    foreach locale [Without [dict keys [dict get $Msgs $namespace]] $kept] {dict unset Msgs $namespace $locale}
  }

  proc mclocale {args} {
    variable Locales
    variable Loaded
    if {[llength $args] > 1} {
      return -code error "wrong # args: should be \"[lindex [info level 0] 0] ?newLocale?\""
    }
    foreach locale $args {
      if {[regexp {[/\\]|^~} $locale]} {
        return -code error "invalid newLocale value \"$locale\": could be path to unsafe code."
      }
      if {[Fallbacks $locale] eq $Locales} break
      set Locales [Fallbacks $locale]
      set fresh [Without $Locales $Loaded]
      lappend Loaded {*}$fresh
      foreach namespace [Followers] {Load $namespace $fresh}
      foreach namespace [dict keys $::msgcat::Packages] {Notify $namespace changecmd $Locales}
    }
    lindex $Locales 0
  }

  proc mcpreferences {} {return $::msgcat::Locales}

  proc mcloadedlocales {subcommand} {
    variable Packages
    switch -- $subcommand {
      loaded {return $::msgcat::Loaded}
      clear {
        set ::msgcat::Loaded $::msgcat::Locales
        foreach namespace [dict keys $::msgcat::Msgs] {
          if {![dict exists $Packages $namespace locales]} {Drop $namespace $::msgcat::Locales}
        }
      }
      default {return -code error "unknown subcommand \"$subcommand\": must be clear, or loaded"}
    }
  }

  proc mcload {langdir} {tailcall ::msgcat::mcpackageconfig set mcfolder $langdir}

  proc mcforgetpackage {} {
    dict unset ::msgcat::Msgs [Caller]
    dict unset ::msgcat::Packages [Caller]
    return
  }

  proc mcpackagelocale {subcommand {locale {}}} {
    variable Packages
    set namespace [Caller]
    set given [expr {[llength [info level 0]] == 3}]
    set own [dict exists $Packages $namespace locales]
    if {$given ? $subcommand in {get preferences loaded isset unset clear} : $subcommand eq "present"} {
      set usage [lrange [info level 0] 0 1][expr {$given ? "" : " locale"}]
      return -code error "wrong # args: should be \"$usage\""
    }
    set loaded [LoadedFor $namespace]
    switch -- $subcommand {
      get {lindex [Preferences $namespace] 0}
      preferences {Preferences $namespace}
      loaded {return $loaded}
      present {expr {[string tolower $locale] in $loaded}}
      isset {return $own}
      set {
        set locales [expr {$given ? [Fallbacks $locale] : [Preferences $namespace]}]
        set fresh [Without $locales $loaded]
        dict set Packages $namespace locales $locales
        dict set Packages $namespace loaded [list {*}$loaded {*}$fresh]
        Load $namespace $fresh
        lindex $locales 0
      }
      unset {
        if {!$own} return
        dict unset Packages $namespace locales
        dict unset Packages $namespace loaded
        Drop $namespace $::msgcat::Loaded
        Load $namespace [Without $::msgcat::Loaded $loaded]
        return
      }
      clear {
        if {!$own} {return -code error "clear only when package locale set"}
        dict set Packages $namespace loaded [Preferences $namespace]
        Drop $namespace [Preferences $namespace]
      }
      default {
        return -code error "unknown subcommand \"$subcommand\": must be clear, get, isset, loaded, present, set, or unset"
      }
    }
  }

  proc mcpackageconfig {subcommand option {value {}}} {
    variable Packages
    set namespace [Caller]
    if {$option ni {mcfolder loadcmd changecmd unknowncmd}} {
      return -code error "bad option \"$option\": must be mcfolder, loadcmd, changecmd, or unknowncmd"
    }
    if {$subcommand ni {get isset set unset}} {
      return -code error "unknown subcommand \"$subcommand\": must be get, isset, set, or unset"
    }
    if {[llength [info level 0]] != 3 + ($subcommand eq "set")} {
      set usage [lrange [info level 0] 0 2][expr {$subcommand eq "set" ? " value" : ""}]
      return -code error "wrong # args: should be \"$usage\""
    }
    set present [dict exists $Packages $namespace $option]
    switch -- $subcommand {
      isset {return $present}
      get {
        if {!$present} {return -code error "package option \"$option\" not set"}
        dict get $Packages $namespace $option
      }
      unset {if {$present} {dict unset Packages $namespace $option; return}}
      set {
        if {$present && $option ne "mcfolder" && $value eq [dict get $Packages $namespace $option]} {return 0}
        dict set Packages $namespace $option $value
        expr {$option in {mcfolder loadcmd} ? [Load $namespace [LoadedFor $namespace]] : 0}
      }
    }
  }

  # The environment names a locale as language_country.codeset@modifier.
  apply {{} {
    foreach name {LC_ALL LC_MESSAGES LANG} {
      if {![info exists ::env($name)]} continue
      if {![regexp {^([^_.@]+)(?:_([^.@]*))?(?:\.[^@]*)?(?:@(.*))?$} $::env($name) - language country modifier]} continue
      if {![catch {mclocale [join [Without [list $language $country $modifier] {{}}] _]}]} return
    }
    mclocale C
  } ::msgcat}

  package provide msgcat 1.6.1
}
