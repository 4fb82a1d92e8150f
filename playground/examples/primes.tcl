# A proc becomes JavaScript once it is hot.
proc isPrime {n} {
    for {set d 2} {$d * $d <= $n} {incr d} {
        if {$n % $d == 0} {
            return 0
        }
    }
    return 1
}

set count 0
for {set n 2} {$n < 500000} {incr n} {
    incr count [isPrime $n]
}
puts "There are $count primes below $n."
