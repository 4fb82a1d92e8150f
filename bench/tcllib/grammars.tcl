# A parser generator: it reads a grammar, writes a TclOO parser for it, and that parses a long formula.
foreach name {pt::pgen pt::rde::oo pt::ast} {package require $name}

# The generated script ends with `return`.
catch [pt::pgen peg {
    PEG formula (Sum)
        Sum     <- Product (AddOp Product)* ;
        Product <- Factor (MulOp Factor)* ;
        Factor  <- '(' Sum ')' / Number ;
        leaf: Number <- <ddigit>+ ;
        leaf: AddOp  <- '+' / '-' ;
        leaf: MulOp  <- '*' / '/' ;
    END;
} oo -class Formula -name formula]

proc count {node} {
    set nodes 1
    foreach child [lrange $node 3 end] {incr nodes [count $child]}
    return $nodes
}

set text 1
for {set i 0} {$i < 1200} {incr i} {append text "+($i*[expr {$i % 7}]-3)/2"}
set parser [Formula new]
puts [count [$parser parset $text]]
