# Finding the edges of words. Each proc gives an index, or -1 if there is no such edge.

if {![info exists ::tcl_wordchars]} {set ::tcl_wordchars {\w}}
if {![info exists ::tcl_nonwordchars]} {set ::tcl_nonwordchars {\W}}

namespace eval ::tcl::word {
    # In a pattern, <w> stands for a character of a word and <n> for any other.
    proc expand {pattern} {
        string map [list <w> (?:$::tcl_wordchars) <n> (?:$::tcl_nonwordchars)] $pattern
    }

    # The index of the last character of the first match from start onward.
    proc forward {pattern text start} {
        if {![regexp -indices -start $start -- [expand $pattern] $text match]} {return -1}
        lindex $match 1
    }

    # The index at which the pattern's group starts, in its last match within the text.
    proc backward {pattern text} {
        if {![regexp -indices -- [expand $pattern] $text -> group]} {return -1}
        lindex $group 0
    }
}

proc tcl_wordBreakAfter {str start} {
    ::tcl::word::forward {<w><n>|<n><w>} $str $start
}

proc tcl_wordBreakBefore {str start} {
    set edge [::tcl::word::backward {^.*(<w><n>|<n><w>)} [string range $str 0 $start]]
    expr {$edge < 0 ? -1 : $edge + 1}
}

proc tcl_endOfWord {str start} {
    ::tcl::word::forward {<w><n>} $str $start
}

proc tcl_startOfNextWord {str start} {
    ::tcl::word::forward {<n><w>} $str $start
}

proc tcl_startOfPreviousWord {str start} {
    if {!($start > 0)} {return -1}
    ::tcl::word::backward {(<w>+)<n>*$} [string range $str 0 $start-1]
}
