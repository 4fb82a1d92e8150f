# Digests and checksums: 32-bit arithmetic over binary strings.
foreach name {sha1 md4 ripemd160 crc32 crc16} {package require $name}

set text [string repeat "Pack my box with five dozen liquor jugs. " 5000]
puts [sha1::sha1 -hex $text]
puts [md4::md4 -hex $text]
puts [ripemd::ripemd160 -hex $text]
puts [crc::crc32 -format %08x $text]
puts [crc::crc16 -format %04x $text]
for {set i 0} {$i < 300} {incr i} {set text [sha1::hmac -hex -key key$i $text]}
puts $text
