// Loops: the longest Collatz chain, in integers, and the area of the Mandelbrot set, in reals.
var longest := 0, best := 0
for start in 1..300000 loop
    var n := start, steps := 0
    while n /= 1 loop
        var half := n / 2
        if half * 2 = n then n := half else n := 3 * n + 1 end
        steps := steps + 1
    end
    if steps > longest then longest := steps; best := start end
end

var inside := 0
for row in -150..150 loop
    for column in -300..100 loop
        var a := column / 150.0, b := row / 150.0, x := 0.0, y := 0.0, steps := 0
        while steps < 50 and x * x + y * y <= 4.0 loop
            var next := x * x - y * y + a
            y := 2.0 * x * y + b
            x := next
            steps := steps + 1
        end
        if steps = 50 => inside := inside + 1
    end
end
print best, " ", longest, " ", inside, "\n"
