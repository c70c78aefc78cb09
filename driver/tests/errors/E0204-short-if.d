var n := 1
if n > 0 => print "positive" else print "not"
