var a := [10, 20]
print a[0]
while 1 loop exit end
