# Text processing with regular expressions: Markdown to HTML, HTML to a tree, and paragraph filling.
foreach name {Markdown htmlparse struct::tree textutil::adjust} {package require $name}

set source ""
for {set i 0} {$i < 150} {incr i} {
    append source "## Section $i\n\nSome *light* and **heavy** words, `code $i` and a \[link\](page$i.html) in a\n"
    append source "paragraph that runs over two lines & has an ampersand.\n\n- first item\n- second _item_\n\n> A quotation.\n\n"
}
set html [Markdown::convert $source]
puts [string length $html]

struct::tree page
htmlparse::2tree $html page
htmlparse::removeVisualFluff page
puts [page size]

puts [llength [split [textutil::adjust::adjust $source -length 60 -justify plain] \n]]
