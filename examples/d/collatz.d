// A sparse array remembers how many steps each number takes to reach 1.
var known := []
known[1] := 0
var next := func(n) is
    if n / 2 * 2 = n => return n / 2
    return 3 * n + 1
end

var record := func(n) is
    if n = 1 => return 0
    known[n] := 1 + record(next(n))
    return known[n]
end

print record(7), " steps\n", known, "\n"
