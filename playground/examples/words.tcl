set text {
    Everything is a string: a list is a string, a number is a string,
    and a script is a string that happens to be a list of commands.
}

set counts {}
foreach word [regexp -all -inline {\w+} $text] {
    dict incr counts [string tolower $word]
}

set ranked [lsort -stride 2 -index 1 -integer -decreasing $counts]
foreach {word count} [lrange $ranked 0 7] {
    puts [format "%-8s %s" $word [string repeat * $count]]
}
