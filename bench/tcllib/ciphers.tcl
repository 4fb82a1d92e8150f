# Block and stream ciphers: tables in namespace variables, state in arrays.
foreach name {aes blowfish des rc4} {package require $name}

set plain [string repeat "Sixteen letters." 1200]
set key 0123456789abcdef
proc report {name cipher recovered} {
    puts "$name [binary encode hex [string range $cipher end-7 end]] [string equal $recovered $::plain]"
}
set cipher [aes::aes -mode cbc -dir encrypt -key $key -- $plain]
report aes $cipher [aes::aes -mode cbc -dir decrypt -key $key -- $cipher]
set cipher [blowfish::blowfish -mode cbc -dir encrypt -key $key -- $plain]
report blowfish $cipher [blowfish::blowfish -mode cbc -dir decrypt -key $key -- $cipher]
set cipher [DES::des -mode cbc -dir encrypt -key 01234567 -- $plain]
report des $cipher [DES::des -mode cbc -dir decrypt -key 01234567 -- $cipher]
set cipher [rc4::rc4 -key $key -- $plain]
report rc4 $cipher [rc4::rc4 -key $key -- $cipher]
