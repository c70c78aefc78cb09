var n = 10
if n == 10 and n != 3 then
    n += 1
    n++
end
if n := 11 => print "eleven"
if !(n < 0) => print n
print n % 2
