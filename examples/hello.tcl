# Counts words with a dict, and prints the commonest from a coroutine.
proc ranking {text} {
    foreach word [regexp -all -inline {\w+} [string tolower $text]] {dict incr counts $word}
    yield
    foreach {word count} [lsort -stride 2 -index 1 -integer -decreasing $counts] {yield "$count $word"}
}

coroutine next ranking "The string is the truth, and the truth is a string."
puts "Hello from Tcl [info tclversion]"
for {set place 1} {$place <= 3} {incr place} {puts "$place. [next]"}
