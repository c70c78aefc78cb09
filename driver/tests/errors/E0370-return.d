var n := 0
if n = 0 => return
print 10 / n
