// Arrays: a sieve, a product of matrices, and a sparse array filled in a scattered order.
var limit := 5000000, sieve := [], primes := 0
for i in 1..limit loop sieve[i] := true end
for i in 2..limit loop
    if sieve[i] then
        primes := primes + 1
        var multiple := i * i
        while multiple <= limit loop
            sieve[multiple] := false
            multiple := multiple + i
        end
    end
end

var size := 300, matrix := [], trace := 0, square := []
for i in 1..size loop
    matrix[i] := []
    for j in 1..size loop matrix[i][j] := i - 2 * j end
end
for i in 1..size loop
    var row := matrix[i]
    square[i] := []
    for j in 1..size loop
        var sum := 0
        for k in 1..size loop sum := sum + row[k] * matrix[k][j] end
        square[i][j] := sum
    end
    trace := trace + square[i][i]
end

var sparse := [], total := 0
var key := func(i) => i * 48271 - i * 48271 / 1000003 * 1000003 + i * 1000
for i in 1..500000 loop sparse[key(i)] := i end
for i in 1..500000 loop total := total + sparse[key(i)] end
print primes, " ", trace, " ", total, "\n"
