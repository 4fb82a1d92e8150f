# Loads a program that adds up 4 + 3 + 2 + 1, and follows it with a breakpoint.

proc assemble {source} {
    set opcodes {halt 0 load 1 store 2 add 3 dec 4 jnz 5 out 6}
    foreach {mnemonic operand} $source {
        append code [binary format cc [dict get $opcodes $mnemonic] $operand]
    }
    return $code
}

proc show {} {
    set registers [device registers]
    dict with registers {
        puts [format "pc=%02x acc=%d counter=%d" $pc $acc [device read 0x80]]
    }
}

device write 0 [assemble {
    load 0x81  add 0x80  store 0x81
    dec 0x80   load 0x80 jnz 0
    load 0x81  out 0     halt 0
}]
device write 0x80 [binary format c 4]
device break 6

while {[set reason [device resume]] eq "breakpoint"} show
puts "$reason, port: [device port]"

try {
    device read 0x1000
} trap {DEVICE BUS} message {
    puts $message
}
