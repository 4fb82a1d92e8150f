# Reads of a string that is still growing.
foreach {reader read} {
    {string index} {string index $text end}
    {string length} {string length $text}
    {string bytelength} {string bytelength $text}
    {string range} {string range $text end-3 end}
} {
    pattern "append and $reader" 200000 [string map [list READ $read] {
        for {set i 0} {$i < $n} {incr i} {append text x; set last [READ]}
        string length $text
    }]
}
pattern {append and search the end} 100000 {
    for {set i 0} {$i < $n} {incr i} {
        append text "$i,"
        incr found [expr {[string match *, $text] && [string last , $text] > 0 && [string first 0 $text] == 0}]
    }
    return $found
}
pattern {append and compare} 100000 {
    for {set i 0} {$i < $n} {incr i} {
        append text "$i,"
        incr found [expr {[string compare $text 0] > 0 && ![string equal -nocase $text quit]}]
    }
    return $found
}
pattern {append and regexp} 50000 {
    set at 0
    for {set i 0} {$i < $n} {incr i} {
        append text "$i,"
        if {[string is space $text] || ![regexp {^\d+,} $text]} break
        incr found [regexp -start $at -indices {\d+,} $text span]
        set at [expr {[lindex $span 1] + 1}]
    }
    return $found
}
pattern {append and binary scan} 100000 {
    for {set i 0} {$i < $n} {incr i} {
        append buffer [binary format I $i]
        binary scan $buffer @[expr {4 * $i}]I last
    }
    incr last
}
pattern {string joined to itself} 200000 {
    set text {}
    set x x
    for {set i 0} {$i < $n} {incr i} {set text "$text$x"}
    string length $text
}
pattern {string joined to parentheses} 200000 {
    set text {}
    for {set i 0} {$i < $n} {incr i} {set text "$text f($i)"}
    regexp -all f $text
}

# Values that arrived as text.
pattern {lindex on text} 100000 {
    set text [string repeat {1 } $n]
    for {set i 0} {$i < $n} {incr i} {incr total [lindex $text $i]}
    return $total
}
pattern {dict get on text} 50000 {
    set text "[join [numbers $n] { 1 }] 1"
    for {set i 0} {$i < $n} {incr i} {incr total [dict get $text $i]}
    return $total
}
pattern {lindex on many rows that arrived as text} 50000 {
    set cells [join [numbers [expr {$n / 500}]]]
    for {set row 0} {$row < 300} {incr row} {lappend lines "$row $cells"}
    set rows [split [join $lines \n] \n]
    for {set i 0} {$i < $n} {incr i} {incr total [lindex [lindex $rows [expr {$i % 300}]] 2]}
    return $total
}

# Walks through a long text.
pattern {regexp -start} 50000 {
    set text [string repeat {word 123 } $n]
    for {set at 0} {[regexp -start $at -indices {\d+} $text span]} {incr found} {
        set at [expr {[lindex $span 1] + 1}]
    }
    return $found
}
pattern {regexp for a token and the rest} 20000 {
    set text [string repeat {word 1 } $n]
    while {[regexp {^\s*([a-z]+|\S)(.*)$} $text -> token text]} {incr found [expr {$token eq "word"}]}
    return $found
}
pattern {the digits of a long integer} 2000 {
    set integer [expr {10 ** $n / 9}]
    for {set i 0} {$i < [string length $integer]} {incr i} {incr total [string index $integer $i]}
    return $total
}
pattern {string first} 200000 {
    set text [string repeat {word 123 } $n]
    for {set at 0} {[set at [string first 123 $text $at]] >= 0} {incr at} {incr found}
    return $found
}

# V8 may move work into a loop once it has optimised the code.
pattern {splitting a long text again and again} 10000 {
    set text [string repeat "field,word " [expr {$n / 2}]]
    for {set i 0} {$i < 100} {incr i} {set fields [llength [split $text {, }]]}
    incr fields -1
}
pattern {reading a text that a hot proc has just converted} 4000 {
    proc vowels {text length} {
        set text [string tolower $text]
        set count 0
        for {set i 0} {$i < $length} {incr i} {if {[string index $text $i] eq "a"} {incr count}}
        return $count
    }
    for {set i 0} {$i < 20000} {incr i} {vowels Abc 3}
    set text [string repeat A $n]
    for {set i 0} {$i < 300} {incr i} {set count [vowels $text [string length $text]]}
    return $count
}
