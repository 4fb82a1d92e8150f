# Prints an array's elements in order, with the values lined up.

proc parray {a {pattern *}} {
    upvar 1 $a array
    if {![array exists array]} {return -code error "\"$a\" isn't an array"}
    set keys [lsort [array names array $pattern]]
    set width 0
    foreach key $keys {set width [expr {max($width, [string length ${a}($key)])}]}
    foreach key $keys {puts stdout [format "%-*s = %s" $width ${a}($key) $array($key)]}
}
