# A hand-written parser that reads a character at a time, and its writer.
package require yaml

set document "services:\n"
for {set i 0} {$i < 40} {incr i} {
    append document "  service$i:\n    image: \"registry/app:$i\"\n    replicas: [expr {$i % 5}]\n"
    append document "    ports: \[80, [expr {8000 + $i}]\]\n    labels:\n      - tier-$i\n      - {zone: east, rank: $i}\n"
}
for {set round 0} {$round < 36} {incr round} {
    set parsed [yaml::yaml2dict $document]
    set written [yaml::dict2yaml [dict get $parsed services]]
}
puts [dict get $parsed services service17]
puts [string length $written]
