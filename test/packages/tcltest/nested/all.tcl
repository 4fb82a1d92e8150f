tcltest::configure -testdir [file dirname [file normalize [info script]]]
tcltest::runAllTests
