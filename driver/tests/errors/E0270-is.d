var x := 1
if not x is none => print x
print (x + 1) is int
print [10, 20][x]
