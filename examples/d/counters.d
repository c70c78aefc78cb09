// Closures share the variables that they capture, and keep them alive.
var counter := func(step) is
    var count := 0
    return {
        next := func is
            count := count + step
            return count
        end,
        reset := func is count := 0 end
    }
end

var ones := counter(1), tens := counter(10)
print ones.next(), " ", ones.next(), " ", tens.next(), "\n"
ones.reset()
print ones.next(), " ", tens.next(), "\n"

// Each pass of a loop has a variable of its own.
var squares := []
for i in 1..3 loop
    squares[i] := func => i * i
end
for square in squares loop print square(), " " end
print "\n"
