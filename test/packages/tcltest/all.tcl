# A user's suite, whose reports are compared with those that tclsh's tcltest gives.
package require tcltest 2.2
tcltest::configure -testdir [file dirname [file normalize [info script]]] {*}$argv
puts "failed: [tcltest::runAllTests]"
