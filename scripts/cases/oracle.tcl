# Runs each script of a file in a fresh interpreter and writes how it ended.
# Texts travel as hexadecimal UTF-16, a line to each script, so that no character is changed on the way.
lassign $argv questions answers
set questions [open $questions]
set answers [open $answers w]
fconfigure $answers -buffering line

proc encode {text} {binary encode hex [encoding convertto unicode $text]}

while {[gets $questions line] >= 0} {
    set script [encoding convertfrom unicode [binary decode hex $line]]
    set child [interp create]
    set code [catch {interp eval $child $script} result options]
    set errorcode [expr {$code == 1 ? [list [dict get $options -errorcode]] : {}}]
    puts $answers "$code [encode $result] [encode [lindex $errorcode 0]]"
    catch {interp delete $child}
}
