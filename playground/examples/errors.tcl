proc average {numbers} {
    expr {[tcl::mathop::+ {*}$numbers] / [llength $numbers]}
}

try {
    average {}
} trap {ARITH DIVZERO} {message} {
    puts "Caught: $message"
}

# Nothing catches this one, so its stack trace is printed.
average {1 2 three}
