# For warm-up.tcl to find.
package ifneeded sample 1.0 [list source [file join $dir warm-up.tcl]]
