# the sum so far
var sum := 0 /* grows */
print sum
